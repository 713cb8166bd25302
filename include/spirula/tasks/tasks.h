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

void run_spiral(Run &run);

} // namespace spirula
