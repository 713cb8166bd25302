#include "waves/stability/stability_check.h"

#include <spirula/base/errors.h>

#include "numerics/refinement/refinement.h"
#include "waves/spirals/transfer.h"
#include "waves/trains/train_spectrum.h"

namespace spirula {

namespace {

KrylovSettings krylov_settings_for(const Wave &wave, Problem &problem) {
  // An eigenvalue's error may be a hundred times its residual.
  constexpr double share_of_tolerance = 3e-3, least = 1e-10, most = 1e-6;
  const bool has_coils = !wave.domain().has_straight_wall() && wave.sense * wave.omega() > 0 &&
                         problem.far_speed(wave);
  return {problem.settings.solver, has_coils ? best_weight_rate(problem.train(), wave) : 0,
          std::clamp(share_of_tolerance * problem.settings.mesh.tolerance, least, most)};
}

/// The leading eigenvalues, to be refined until their signs are known.
class GrowthRates : public Approximation {
public:
  GrowthRates(Estimated spiral, const Closure &closure, const StabilitySettings &settings,
              Problem &problem, const CheckedSpiral *neighbour)
      : spiral(std::move(spiral)), closure(closure), settings(settings), problem(problem),
        neighbour(neighbour) {}

  ErrorBar solve_and_estimate() override {
    const EnrichedWaves waves = enriched_waves(spiral, closure, problem);
    const auto guess =
        neighbour != nullptr ? std::optional(neighbour->modes_on(waves.fine)) : std::nullopt;
    checked = {spiral, waves, spectrum_of(waves, settings, guess)};
    neighbour = &*checked;

    const Spectrum &spectrum = checked->spectrum;
    // No mesh mends a search that gave up, and at a fold the doubt is the truth.
    if (spectrum.is_stable() || spectrum.complete_from > 0 || closure.extra)
      return {};
    const Spectrum::Mode &doubtful =
        *std::find_if(spectrum.modes.begin(), spectrum.modes.end(), [](const Spectrum::Mode &mode) {
          return !mode.is_symmetry && mode.value.real() > -mode.error.total();
        });
    growth = {doubtful.value.real(), doubtful.error};
    return growth.error;
  }

  double allowed_error() const override { return 0; }

  bool enlarge_domain() override {
    constexpr double enlargement = 1.5;
    const Wave &wave = spiral.wave;
    const MeshSettings &mesh = problem.settings.mesh;
    const double present = wave.domain().reach() / problem.domain_for(wave)->reach();
    const DomainPointer larger = problem.domain_for(wave, enlargement * std::max(present, 1.));
    return refine_from(
        moved_to(wave, larger, closure, criteria_for(wave, *larger, mesh.degree, mesh)), 1);
  }

  bool sharpen_steps() override { return refine_mesh(); }

  bool refine_mesh() override {
    constexpr double tightening = 30;
    return refine_from(spiral.wave, tightening);
  }

  std::optional<CheckedSpiral> checked;

private:
  bool refine_from(const Wave &wave, const double tightening) {
    problem.context->progress(
        "the growth rate {:.2g} +- {:.1e} leaves the stability in doubt, so refining", growth.value,
        growth.error.total());
    Goal goal = Goal::omega(problem.settings);
    goal.tolerance =
        std::min(goal.tolerance, spiral.error.total() / std::abs(wave.omega())) / tightening;
    spiral = refine(wave, goal, problem);
    return true;
  }

  Estimated spiral;
  Measured growth;
  const Closure &closure;
  const StabilitySettings &settings;
  Problem &problem;
  const CheckedSpiral *neighbour;
};

/// First on a small domain with a coarse mesh. If that leaves a doubt, on the spiral's own.
class RoughGrowthRates : public Approximation {
public:
  RoughGrowthRates(const Wave &wave, const Closure &closure, const StabilitySettings &settings,
                   const Problem &given)
      : wave(wave), closure(closure), settings(settings), problem(given) {
    problem.settings.mesh.tolerance =
        std::max(problem.settings.mesh.tolerance, MeshSettings::travel_tolerance);
    problem.settings.domain.is_minimal = true;
  }

  ErrorBar solve_and_estimate() override {
    constexpr double residual = 1e-4;
    const std::optional<Wave> solved =
        is_first ? solved_on(wave, problem.domain_for(wave), closure, problem)
                 : solved_with_degree(wave, wave.space->element.degree + 1, closure, problem);
    if (!solved)
      return {infinity};
    KrylovSettings krylov = krylov_settings_for(*solved, problem);
    krylov.tolerance = residual;
    spectrum = rough_spectrum_of(*solved, krylov, settings);
    return {spectrum.is_stable() ? 0 : infinity};
  }
  double allowed_error() const override { return 0; }
  bool refine_mesh() override { return std::exchange(is_first, false); }

  Spectrum spectrum;

private:
  const Wave &wave;
  const Closure &closure;
  const StabilitySettings &settings;
  Problem problem;
  bool is_first = true;
};

} // namespace

Wave solved_with_degree(const Wave &wave, const unsigned int degree, const Closure &closure,
                        Problem &problem) {
  Wave finer = wave.with_degree(degree);
  if (!problem.settle(finer, closure, std::clamp(problem.settings.mesh.tolerance, 1e-6, 1e-4)))
    throw NoResult("Newton's method failed at the higher degree that the stability analysis uses. "
                   "Try a smaller Mesh/Tolerance.");
  return finer;
}

EnrichedWaves enriched_waves(const Estimated &spiral, const Closure &closure, Problem &problem) {
  const unsigned int degree = spiral.wave.space->element.degree;
  const Wave coarse = solved_with_degree(spiral.wave, degree + 1, closure, problem);
  const Wave fine = solved_with_degree(coarse, degree + 2, closure, problem);
  ErrorBar common = spiral.error.times(1 / std::abs(fine.omega()));
  common.mesh = 0;
  return {coarse, fine, problem.settings.domain.is_plane(), common,
          krylov_settings_for(fine, problem)};
}

Vector CheckedSpiral::modes_on(const Wave &wave) const {
  Vector sum = waves.fine.space->make_vector();
  for (const Spectrum::Mode &mode : spectrum.modes)
    sum += mode.mode.real;
  waves.fine.space->make_continuous(sum);
  return wave.space->interpolate(waves.fine.space->sampler(sum));
}

CheckedSpiral check_stability(const Estimated &spiral, const Closure &closure,
                              const StabilitySettings &settings, Problem &problem,
                              const CheckedSpiral *neighbour) {
  constexpr unsigned int most_cycles = 3;
  GrowthRates rates(spiral, closure, settings, problem, neighbour);
  try {
    // A doubt that stays is reported as one.
    std::ignore = converge(rates, most_cycles);
  } catch (const NoResult &failure) {
    if (!rates.checked)
      throw;
    problem.context->progress("refining it failed: {}", failure.what());
  }
  return rates.checked.value();
}

RoughCheck::RoughCheck(const Wave &wave, const Closure &closure, const StabilitySettings &settings,
                       Problem &problem) {
  RoughGrowthRates rates(wave, closure, settings, problem);
  try {
    std::ignore = converge(rates, 2);
  } catch (const NoResult &failure) {
    doubt = failure.what();
    return;
  }
  is_stable = rates.spectrum.is_stable();
  if (is_stable == false)
    growth = rates.spectrum.leading().value;
  else if (!is_stable)
    doubt = "A mode is too near to growing for a coarse mesh to tell.";
}

} // namespace spirula
