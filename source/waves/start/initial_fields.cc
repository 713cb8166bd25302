#include "waves/start/initial_fields.h"

#include <spirula/base/errors.h>

#include "base/outcome.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/stationary.h"
#include "waves/sketches/sketches.h"
#include "waves/spirals/transfer.h"
#include "waves/start/finger.h"
#include "waves/start/first_motion.h"
#include "waves/start/simulated.h"

namespace spirula {

namespace {

/// The least that holds a core's surroundings.
double width_for_evolution(Problem &problem) {
  // That is more than a small core's wavelength, and holds the front and the back of a long pulse.
  constexpr double lengths = 50, decay_lengths = 30, share_of_width = 0.6;
  if (!problem.has_train())
    return lengths * problem.blank_wave().scales().length;
  const WaveTrain train = shortened_for_spiral(problem.train());
  return train.wave().excitation->is_phase_wave
             ? train.wavelength() / 2
             : std::max(decay_lengths * train.decay_length(), share_of_width * train.width());
}

/// On a no-flux disk with a coarse mesh. A frame that moves freely needs a uniform medium.
Problem for_evolution(Problem problem, const DomainSettings &users_domain) {
  Settings &settings = problem.settings;
  MeshSettings mesh;
  mesh.tolerance = MeshSettings::travel_tolerance;
  mesh.max_unknowns = settings.mesh.max_unknowns;
  settings.mesh = mesh;
  settings.boundary.activator = ActivatorCondition::neumann;
  settings.domain = users_domain.plain_disk(width_for_evolution(problem));
  settings.model.coefficients = settings.model.medium->uniform(settings.model.coefficients);
  return problem;
}

/// For a spiral with no one tip to follow. A few turns in the laboratory let it form, and one
/// frozen step shows how it moves.
Wave evolved(Problem &problem) {
  const Wave blank = problem.blank_wave();
  EvolveSettings settings;
  settings.freezing = Freezing::off;
  settings.end_time = 3 * blank.excitation->duration + 5 * blank.scales().slow_time();
  const auto direct =
      Evolution::of(first_motion(std::nullopt, settings, problem), settings, problem);
  direct->finish();
  settings.freezing = Freezing::minimal;
  const auto frozen = Evolution::of(Motion::starting_at(direct->motion().now), settings, problem);
  frozen->advance(settings.end_time);
  return frozen->motion().now;
}

std::optional<Wave> made_rigid(Wave wave, Problem &problem) {
  const Closure closure{Phase::templated};
  const bool needs_tip = wave.domain().has_translation_symmetry();
  if ((needs_tip && !find_tip(wave)) ||
      !relax(wave, closure, problem.settings.solver, Problem::patient_relaxation))
    return std::nullopt;
  if (wave.sense * wave.omega() < 0) {
    problem.context->progress("the spiral has the other Model/Chirality: taking its mirror image");
    wave = mirror_image(wave, problem.settings.mesh);
  }
  if (!problem.solve(wave, closure, Problem::seed_tolerance).converged)
    return std::nullopt;
  return wave;
}

Wave with_one_tip(const DomainSettings &users_domain, Problem &problem) {
  RoughSimulation simulation(problem, problem.settings.model.coefficients, users_domain);
  try {
    return seed_by_simulation(simulation, problem);
  } catch (const RunsOn &seen) {
    problem.context->progress("  {}, so it is a finger", seen.what());
    const std::optional<Wave> seed = problem.has_train() ? seed_large_core(problem) : std::nullopt;
    return seed ? *seed : throw NoResult(seen.what());
  }
}

} // namespace

Wave seed_from_formulas(const DomainSettings &users_domain, Problem &problem) {
  const char *source = problem.settings.model.initial_fields->parameter();
  problem.context->progress("evolving {}", source);
  if (users_domain.hole == 0 && problem.settings.model.arms == 1)
    try {
      return with_one_tip(users_domain, problem);
    } catch (const NoResult &seen) {
      throw NoResult(fmt::format("{} do not lead to a rigidly rotating spiral near the origin: {} "
                                 "Watch them with Task = evolve, or leave them empty.",
                                 source, with_full_stop(seen.what())));
    }
  Problem simulation = for_evolution(problem, users_domain);
  std::optional<Wave> wave = made_rigid(evolved(simulation), simulation);
  if (wave && count_arms(*wave) != wave->arms)
    throw NoResult(fmt::format("{} lead to a spiral with {} arms, but Model/Arms is {}.", source,
                               count_arms(*wave), wave->arms));
  if (wave)
    wave = solved_on_fitted_domain(*wave, problem);
  if (!wave)
    throw NoResult(fmt::format("{} do not lead to a rigidly rotating spiral near the origin. Watch "
                               "them with Task = evolve, or leave them empty.",
                               source));
  return *wave;
}

} // namespace spirula
