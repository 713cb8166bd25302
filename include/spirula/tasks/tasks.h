#pragma once

#include <string>
#include <vector>

namespace spirula {

struct Run;

/// A value of `Task`. Its function fills the run's summary, or throws.
struct Task {
  std::string name;
  void (*perform)(Run &run);
};

const std::vector<Task> &tasks();

const Task &task_named(const std::string &name);

void run_spiral(Run &run);
void run_continuation(Run &run);
void run_critical(Run &run);
void run_convergence(Run &run);
void run_evolve(Run &run);
void run_pulse(Run &run);

} // namespace spirula
