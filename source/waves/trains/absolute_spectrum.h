#pragma once

// The absolute spectrum of a wave train, to which the cluster of a large disk's eigenvalues tends.
//
// For a λ far to the right, the spatial roots ν part into those left of the imaginary axis and
// those right of it. As λ moves, the gap between the two groups narrows. The absolute spectrum is
// where it has closed. It consists of curves that end at branch points, where the two roots meet,
// and at triple points.

#include "waves/trains/bloch.h"

namespace spirula {

/// The two middle roots. They have one λ, and ν that differ by i × separation.
struct RootPair {
  BlochProblem::Root first, second;

  Complex lambda() const { return first.lambda; }
  double separation() const { return (second.nu - first.nu).imag(); }
};

/// From a pair nearby, which may be another problem's. The separation 0 gives a branch point.
std::optional<RootPair> pair_with_separation(BlochProblem &problem, const RootPair &near,
                                             double separation);

struct AbsoluteSpectrum {
  std::vector<std::vector<RootPair>> curves;
  /// Whether the trace was broken off, as it is where curves accumulate.
  bool is_cut_short;
};

/// The least damped curves. They stand for their conjugates too, and for their shifts by the
/// train's frequency. The essential spectrum must lie to the left of `growth`.
AbsoluteSpectrum absolute_spectrum(BlochProblem &problem, double growth);

} // namespace spirula
