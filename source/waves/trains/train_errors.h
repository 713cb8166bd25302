#pragma once

// The error bars of waves in one dimension. Their meshes refine themselves, but steps and poles
// must be smoothed less until a tolerance is met.

#include "waves/trains/solitary_pulse.h"

namespace spirula {

struct MeasuredTrain {
  WaveTrain train;
  /// Of its speed.
  ErrorBar error;
};

/// Until the speed meets a relative tolerance, or as far as it goes.
MeasuredTrain refine(WaveTrain train, double tolerance);

/// Adds the errors of the mesh and of the smoothing to the search's. Nothing unless that meets a
/// relative tolerance.
std::optional<Fold> with_whole_error(const std::optional<Fold> &fold, const Scalar &parameter,
                                     double tolerance);

} // namespace spirula
