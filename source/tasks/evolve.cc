#include <spirula/base/interruption.h>
#include <spirula/input/task_registry.h>
#include <spirula/reports/evolution_record.h>
#include <spirula/start/first_motion.h>

namespace spirula {

namespace {

std::pair<Motion, double> motion_and_time_step(Run &run) {
  const EvolveSettings &settings = run.parameters.evolve;
  const Motion motion = first_motion(
      settings.start == EvolveSettings::Start::stationary ? run.first_wave() : run.saved_wave,
      settings, run.problem);
  return {motion, Evolution::time_step_for(motion.now, settings)};
}

void run_evolve(Run &run) {
  const EvolveSettings &settings = run.parameters.evolve;
  EvolutionRecord record(run);
  const auto [motion, time_step] = run.resumed ? record.saved_motion() : motion_and_time_step(run);
  Evolution evolution(motion, time_step, settings, run.problem);
  if (!run.resumed) {
    record.track(evolution);
    record.picture(evolution);
  }

  const long n_steps = std::lround(settings.end_time / time_step);
  const long row_steps = std::max(1L, std::lround(1 / (motion.now.scales().rate[0] * time_step)));
  Activity activity(run.context->screen, "evolving");
  for (long step = std::lround(motion.time / time_step) + 1; step <= n_steps; ++step) {
    activity.reach(fmt::format("t = {:.4g} of {}", evolution.motion.time, settings.end_time));
    evolution.advance();
    // Sums of steps would drift from the round numbers that users expect.
    const double time = static_cast<double>(step) * time_step;
    evolution.motion.time =
        std::abs(time / settings.end_time - 1) < 1e-12 ? settings.end_time : time;
    const bool is_pictured =
        step * settings.n_pictures / n_steps > (step - 1) * settings.n_pictures / n_steps;
    if (is_pictured || step % row_steps == 0)
      record.track(evolution);
    if (is_pictured)
      record.picture(evolution);
    if (stop_is_requested(run.context->communicator)) {
      record.save(evolution);
      throw Interrupted();
    }
    record.save_if_due(evolution);
  }
  record.summarise(evolution);
}

const RegisterTask evolve_task("evolve", run_evolve);

} // namespace

} // namespace spirula
