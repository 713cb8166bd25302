#include <spirula/adaptivity/transfer.h>
#include <spirula/analysis/core.h>
#include <spirula/base/errors.h>
#include <spirula/frozen/stationary.h>
#include <spirula/start/first_motion.h>
#include <spirula/start/initial_fields.h>

namespace spirula {

namespace {

/// On a domain that is its own mirror image. The wave's `sense` stays.
Wave mirror_image(const Wave &wave, const MeshSettings &settings) {
  Wave image = wave;
  image.scalars.frame = {-wave.omega(), Point(-wave.frame().velocity[0], wave.frame().velocity[1])};
  const Sampler mirrored = [&](std::vector<Point> points) {
    for (Point &point : points)
      point[0] = -point[0];
    return wave.sampler()(points);
  };
  return remeshed(image, wave.shared_domain(), mirrored,
                  fineness_for(wave, wave.domain(), Problem::rough_degree, settings));
}

/// A coarse simulation on a no-flux disk.
Problem rough_simulation(const DomainSettings &users_domain, Problem problem) {
  // About a wavelength, for a small core.
  const double radius = 50 * problem.blank_wave().scales().length;
  problem.settings.mesh = MeshSettings();
  problem.settings.mesh.tolerance = MeshSettings::travel_tolerance;
  problem.settings.boundary.activator = ActivatorCondition::neumann;
  problem.settings.domain = users_domain.plain_disk(radius);
  return problem;
}

/// A few turns in the laboratory show where the spiral is, and one frozen step how it moves.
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

} // namespace

Wave seed_from_formulas(const DomainSettings &users_domain, Problem &problem) {
  problem.context->progress("evolving Model/Initial fields");
  Problem simulation = rough_simulation(users_domain, problem);
  std::optional<Wave> wave = made_rigid(evolved(simulation), simulation);
  if (wave && count_arms(*wave) != wave->arms)
    throw NoResult(
        fmt::format("Model/Initial fields lead to a spiral with {} arms, but Model/Arms is {}.",
                    count_arms(*wave), wave->arms));
  if (wave)
    wave = solved_on(*wave, problem.domain_for(*wave), {}, problem);
  if (!wave)
    throw NoResult("Model/Initial fields do not lead to a rigidly rotating spiral near the origin. "
                   "Watch them with Task = evolve, or leave them empty.");
  return *wave;
}

} // namespace spirula
