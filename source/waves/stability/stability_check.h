#pragma once

// Takes a converged spiral to the degrees, and if need be to the mesh and the domain, that its
// stability needs.

#include "waves/spirals/refinement.h"
#include "waves/stability/stability.h"

namespace spirula {

/// Solves with a higher degree. Throws NoResult.
Wave solved_with_degree(const Wave &wave, unsigned int degree, const Closure &closure,
                        Problem &problem);

EnrichedWaves enriched_waves(const Estimated &spiral, const Closure &closure, Problem &problem);

struct CheckedSpiral {
  Estimated spiral;
  EnrichedWaves waves;
  Spectrum spectrum;

  /// The sum of the modes, on another wave's space, as a start for following them there.
  Vector modes_on(const Wave &wave) const;
};

/// If the errors leave the stability in doubt, this tries finer meshes and larger domains. A spiral
/// nearby on a branch lends its modes.
CheckedSpiral check_stability(const Estimated &spiral, const Closure &closure,
                              const StabilitySettings &settings, Problem &problem,
                              const CheckedSpiral *neighbour = nullptr);

/// What a coarse mesh and a small domain show, in a fraction of the time.
struct RoughCheck {
  RoughCheck(const Wave &wave, const Closure &closure, const StabilitySettings &settings,
             Problem &problem);
  /// With the problem's own closure, and the default settings.
  RoughCheck(const Wave &wave, Problem &problem)
      : RoughCheck(wave, problem.settings.domain.closure(), {}, problem) {}

  std::optional<bool> is_stable;
  /// The eigenvalue that grows fastest, if one does.
  Complex growth;
  /// Why the stability is not known, if so.
  std::string doubt;
};

} // namespace spirula
