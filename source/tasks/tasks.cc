#include <spirula/tasks/tasks.h>

namespace spirula {

const std::vector<Task> &tasks() {
  static const std::vector<Task> all{{"spiral", run_spiral}};
  return all;
}

} // namespace spirula
