#include <spirula/tasks/tasks.h>

#include <algorithm>

namespace spirula {

const std::vector<Task> &tasks() {
  static const std::vector<Task> all{{"spiral", run_spiral},     {"continuation", run_continuation},
                                     {"critical", run_critical}, {"convergence", run_convergence},
                                     {"evolve", run_evolve},     {"pulse", run_pulse}};
  return all;
}

const Task &task_named(const std::string &name) {
  return *std::find_if(tasks().begin(), tasks().end(),
                       [&](const Task &task) { return task.name == name; });
}

} // namespace spirula
