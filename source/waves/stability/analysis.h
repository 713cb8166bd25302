#pragma once

// All that the subsection `Stability` may ask of one spiral.

#include "waves/stability/instability.h"
#include "waves/stability/response.h"
#include "waves/stability/stability_check.h"

namespace spirula {

/// Nothing unless the settings ask for eigenvalues. It may refine the spiral.
std::optional<CheckedSpiral> check_if_asked(Estimated &spiral, const Closure &closure,
                                            const StabilitySettings &settings, Problem &problem,
                                            const CheckedSpiral *neighbour = nullptr);

/// What was not asked for is left out.
struct Analysis {
  /// Throws NoResult if a far field is asked for that is no wave train.
  Analysis(const Estimated &spiral, std::optional<CheckedSpiral> eigenvalues,
           const StabilitySettings &settings, Problem &problem);

  /// By the core and the far field together. Nothing if that is not known.
  std::optional<bool> is_stable() const;

  std::optional<CheckedSpiral> checked;
  /// In its place, if the task asks for that.
  std::optional<RoughCheck> rough;
  /// Of the leading mode, if that grows.
  std::optional<Instability> instability;
  std::optional<TrainSpectrum> far_field;
  /// The modes and the response functions are on the space of the fine one.
  std::optional<EnrichedWaves> waves;
  std::optional<Response> response;
  bool is_in_plane;
};

} // namespace spirula
