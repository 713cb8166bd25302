#include "waves/start/critical.h"

#include "app/input/task_registry.h"
#include "app/reports/spiral_report.h"

namespace spirula {

namespace {

void run_critical(Run &run) {
  const Settings &settings = run.problem.settings;
  const Scalar parameter = run.parameters.continuation.parameter_in(settings);
  const std::string name = settings.name_of(parameter);

  const CriticalPoint point = find_critical_point(
      parameter, settings.mesh.tolerance, run.problem, std::nullopt, [&](const Estimated &cycle) {
        run.context->progress("{:>7} unknowns: {} = {:.10g} +- {:.1e} on the {}",
                              cycle.wave.space->n_unknowns(), name, cycle.wave.scalars[parameter],
                              cycle.error.total(), cycle.wave.domain().describe());
      });

  const Wave &finger = point.finger.wave;
  run.save({{finger}, {}, {}});
  picture_spiral(point.finger, finger.scalars[parameter], run);
  run.summary.set("parameter", name);
  run.summary.set_with_error("critical_value", point.value, "critical " + name);
  run.summary.set("finger_speed", finger.frame().velocity.norm(), "finger's speed");
  summarise_smoothing(finger, point.finger.error, run.summary);
  run.summary.set("domain", finger.domain().describe(),
                  settings.domain.is_plane() ? "extrapolated from the" : "domain");
  run.summary.set("unknowns", finger.space->n_unknowns(), "unknowns");
}

const Register<Task> critical_task("critical", run_critical);

} // namespace

} // namespace spirula
