#include <spirula/program/command_line.h>
#include <spirula/solvers/environment.h>

int main(int argc, char **argv) {
  const spirula::Environment environment(argc, argv);
  return spirula::run_command_line(MPI_COMM_WORLD, {argv + 1, argv + argc});
}
