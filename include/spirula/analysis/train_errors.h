#pragma once

// The error bars of waves in one dimension. Their meshes refine themselves, but steps and poles
// must be tamed less until a tolerance is met.

#include <spirula/analysis/error_estimate.h>
#include <spirula/far_field/dispersion.h>

namespace spirula {

GoalError speed_error_of(const WaveTrain &train);

/// Until that has a small share of the speed's relative tolerance, or as far as it goes.
WaveTrain tamed_less(WaveTrain train, double tolerance);

/// Adds the errors of the mesh and of the taming to the search's. Nothing unless that meets a
/// relative tolerance.
std::optional<Fold> with_whole_error(std::optional<Fold> fold, const Scalar &parameter,
                                     double tolerance);

} // namespace spirula
