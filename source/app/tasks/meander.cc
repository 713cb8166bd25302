#include "app/input/task_registry.h"
#include "app/reports/meander_report.h"
#include "app/tasks/meander_start.h"
#include "waves/flowers/kick.h"

namespace spirula {

namespace {

void run_meander(Run &run) {
  const Orbit rough = first_orbit(run, /*may_be_unstable=*/false,
                                  [&] { return first_kicked(run.saved_wave(), run.problem); });
  const Meander meander = refine(rough, run.problem.settings.mesh);
  summarise_meander(meander, run);
  picture_period(meander, run);
}

const Register<Task> meander_task("meander", run_meander);

} // namespace

} // namespace spirula
