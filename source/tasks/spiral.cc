#include <spirula/tasks/spiral_report.h>
#include <spirula/tasks/stability_report.h>
#include <spirula/tasks/tasks.h>

namespace spirula {

void run_spiral(Run &run) {
  Estimated spiral = refine_with_record(run.first_wave(), run);
  summarise_spiral(spiral, run);
  const auto modes = report_stability(spiral, run);
  picture_spiral(spiral, 0, run, modes);
}

} // namespace spirula
