#pragma once

#include <spirula/algorithms/study.h>
#include <spirula/io/series.h>
#include <spirula/io/summary.h>
#include <spirula/tasks/parameters.h>

namespace spirula {

/// One task's input and output.
struct Run {
  explicit Run(Parameters given);

  /// Performs the task, and leaves a summary that says how it ended. Rethrows what stopped it.
  void perform();

  const Parameters parameters;
  const Path directory;
  Study study;
  Series series;
  Summary summary;

private:
  void write_summary();
};

} // namespace spirula
