#include "app/input/task_registry.h"
#include "app/reports/evolution_record.h"
#include "base/interruption.h"
#include "waves/start/first_motion.h"

namespace spirula {

namespace {

Motion motion_at_start(Run &run) {
  const EvolveSettings &settings = run.parameters.evolve;
  if (settings.start != EvolveSettings::Start::stationary)
    return first_motion(run.saved_wave(), settings, run.problem);
  // The stationary spiral is that of the uniform medium which stands for the user's.
  ModelSettings &model = run.problem.settings.model;
  const Coefficients users =
      std::exchange(model.coefficients, model.medium->uniform(model.coefficients));
  const Wave rigid = run.first_wave();
  model.coefficients = users;
  return first_motion(rigid, settings, run.problem);
}

/// The whole intervals in a time, with an allowance for rounding.
double intervals_in(const double time, const double interval) {
  return std::floor(time / interval * (1 + 1e-12));
}

void run_evolve(Run &run) {
  const EvolveSettings &settings = run.parameters.evolve;
  EvolutionRecord record(run);
  Motion start = run.resumed ? record.saved_motion() : motion_at_start(run);
  // Unlike the start, time steps need no derivatives, and no error bar could count the smoothing.
  run.problem.settings.model.coefficients.smoothing = 0;
  for (Wave *wave : {&start.now, &start.before, &start.origin}) {
    wave->scalars.smoothing = 0;
    wave->scalars.holds_sums = false;
  }
  const auto evolution = Evolution::of(start, settings, run.problem);
  if (!run.resumed) {
    record.track(*evolution);
    record.picture(*evolution);
  }

  const double picture_interval = settings.end_time / settings.n_pictures;
  const double row_interval = evolution->tracking_interval();
  Activity activity(run.context->screen, "evolving");
  while (evolution->time() < settings.end_time) {
    const double before = evolution->time(), n_pictures = intervals_in(before, picture_interval);
    activity.reach(fmt::format("t = {:.4g} of {}", before, settings.end_time));
    evolution->advance(settings.end_time * ((n_pictures + 1) / settings.n_pictures));
    const double now = evolution->time();
    const bool is_pictured = intervals_in(now, picture_interval) > n_pictures;
    if (is_pictured || intervals_in(now, row_interval) > intervals_in(before, row_interval))
      record.track(*evolution);
    if (is_pictured)
      record.picture(*evolution);
    const std::optional<Interrupted> stop = requested_stop(run.context->communicator);
    if (stop || run.save_is_due())
      record.save(evolution->motion());
    if (stop)
      throw Interrupted(*stop);
  }
  record.summarise(*evolution);
}

const Register<Task> evolve_task("evolve", run_evolve);

} // namespace

} // namespace spirula
