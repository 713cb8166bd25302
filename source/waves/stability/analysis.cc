#include "waves/stability/analysis.h"

#include <spirula/base/errors.h>

namespace spirula {

std::optional<CheckedSpiral> check_if_asked(Estimated &spiral, const Closure &closure,
                                            const StabilitySettings &settings, Problem &problem,
                                            const CheckedSpiral *neighbour) {
  if (settings.n_eigenvalues == 0)
    return std::nullopt;
  if (neighbour == nullptr)
    problem.context->progress("searching for eigenvalues along the imaginary axis");
  CheckedSpiral checked = check_stability(spiral, closure, settings, problem, neighbour);
  spiral = checked.spiral;
  return checked;
}

Analysis::Analysis(const Estimated &spiral, std::optional<CheckedSpiral> eigenvalues,
                   const StabilitySettings &settings, Problem &problem)
    : checked(std::move(eigenvalues)), is_in_plane(problem.settings.domain.is_plane()) {
  const Wave &wave = spiral.wave;
  if (checked && checked->spectrum.is_stable() == false)
    instability = kind_of(checked->spectrum.leading(), checked->waves);
  if (settings.finds_far_field) {
    if (wave.sense * wave.omega() <= 0 || !problem.far_speed(wave))
      throw NoResult(
          "Stability/Far field needs a wave train with the spiral's period, and none was found.");
    problem.context->progress("computing the far field's spectra");
    far_field = spectrum_of(problem.train(), wave, spiral.error.total() / std::abs(wave.omega()));
  }
  if (!checked && !settings.finds_response)
    return;
  const Closure closure = problem.settings.domain.closure();
  waves = checked ? checked->waves : enriched_waves(spiral, closure, problem);
  problem.context->progress("computing the response functions");
  response = response_of(*waves, closure, problem.settings.model.mobility,
                         checked ? checked->spectrum.adjoint_translation : std::nullopt);
}

std::optional<bool> Analysis::is_stable() const {
  if (!checked && !rough)
    return std::nullopt;
  if (far_field && kind_of(*far_field) == FarField::absolute && is_in_plane)
    return false;
  return checked ? checked->spectrum.is_stable() : rough->is_stable;
}

} // namespace spirula
