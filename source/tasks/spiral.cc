#include <spirula/algorithms/cold_start.h>
#include <spirula/algorithms/domain.h>
#include <spirula/tasks/spiral_report.h>
#include <spirula/tasks/tasks.h>

namespace spirula {

void run_spiral(Run &run) {
  const Wave start = cold_start(run.study);
  check_spiral_condition(start, run.study.settings);
  const Estimated spiral = refine_with_record(start, run);
  picture_spiral(spiral, 0, run);
  summarise_spiral(spiral, run);
}

} // namespace spirula
