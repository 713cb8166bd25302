#include "waves/motions/rough_simulation.h"

#include "base/interruption.h"
#include "waves/motions/first_coarseness.h"
#include "waves/motions/first_fields.h"

namespace spirula {

namespace {

Problem in_uniform_medium(Problem problem, const Coefficients &coefficients) {
  problem.settings.model.coefficients = problem.settings.model.medium->uniform(coefficients);
  return problem;
}

} // namespace

RoughSimulation::RoughSimulation(const Problem &given, const Coefficients &coefficients,
                                 const DomainSettings &domain)
    : problem(in_uniform_medium(given, coefficients)), scales(problem) {
  const FirstFields fields(scales, std::nullopt, problem);
  scene.coarseness = first_coarseness(scales);
  scene.period = fields.period();
  const double margin = scales.margin_for(std::min(scene.period, scales.cycle));
  watch.emplace(scales, scene, domain.plain_disk(margin).radius, fields.sampler());
}

/// The fronts' length hardly changes, so the present mesh tells the work that is to come.
void RoughSimulation::require_affordable(const double n_turns) const {
  // By default that takes a few minutes.
  constexpr double strides_with_most_unknowns = 1e4;
  const double n_strides = n_turns * scene.period / watch->stride(),
               n_unknowns =
                   static_cast<double>(scene.sheet->n_nodes() * scales.wave.medium->n_species());
  if (n_strides * n_unknowns >
      strides_with_most_unknowns *
          std::max(problem.settings.mesh.max_unknowns, MeshSettings().max_unknowns))
    throw NoResult(fmt::format("a simulation of {} turns would take too long; a higher Mesh/Most "
                               "unknowns allows it more",
                               n_turns));
}

Reading RoughSimulation::run_until(const double n_turns) {
  // In that share of the time, the spiral forms. Of 2.5 turns it leaves each half a whole one.
  constexpr double share_left_out = 0.15;
  require_affordable(n_turns);
  Activity activity(problem.context->screen, "simulating");
  while (scene.path.n_turns() < n_turns) {
    activity.reach(fmt::format("t = {:.4g}, after {:.1f} turns", scene.time, scene.path.n_turns()));
    watch->advance();
    stop_if_requested(problem.context->communicator);
    const std::optional<Reading> end = watch->ending();
    if (end && end->kind == Reading::Kind::running)
      throw RunsOn(in_words(*end));
    if (end)
      throw NoResult(scene.charge == 0 ? "no tip formed" : "the spiral " + in_words(*end));
  }
  const Reading reading = Reading::of(scene.path, share_left_out * scene.time,
                                      scales.uncertainty_of_tip(scene.coarseness, scene.period));
  scene.period = reading.period.value;
  problem.context->progress("  {}", in_words(reading));
  return reading;
}

} // namespace spirula
