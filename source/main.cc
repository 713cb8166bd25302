#include <spirula/solvers/environment.h>
#include <spirula/tasks/command_line.h>

int main(int argc, char **argv) {
  const spirula::Environment environment(argc, argv);
  return spirula::run_command_line({argv + 1, argv + argc});
}
