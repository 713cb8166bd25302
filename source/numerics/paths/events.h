// Locates what happens between a path's points. An onset is the zero of a growth rate, a resonance
// that of a frequency, and a fold that of the parameter's slope.
#pragma once

#include "base/error_bar.h"

#include <functional>
#include <optional>

namespace spirula {

/// The secant method, for a figure that is costly and known only to within its error. Unlike a
/// library's, it starts from a slope in place of a bracket, and stops at the figure's noise.
struct ZeroSearch {
  /// The tolerance is relative to the argument's scale.
  ZeroSearch(double scale, double tolerance, double slope = 0);

  /// Nothing if it does not settle, or the figure fails. The last argument that the figure has seen
  /// is near the result.
  std::optional<Measured> from(double guess,
                               const std::function<std::optional<Measured>(double)> &figure);

  /// A guess, or 0 if there is none. It becomes what was measured.
  double slope;
  double allowed_error, probe, longest_step;
  /// An argument at which the figure has the other sign than at the guess, if one is known.
  std::optional<double> beyond;
  /// If set, it may end the search at a step that it does not mind leaving to the slope.
  std::function<bool(double step)> is_close;
};

/// The parameter p at one value of another coordinate s along the path.
struct FoldSample {
  Measured parameter;
  /// dp/ds, and the error that the search may leave in p.
  double slope, allowed_error;
};

struct LocatedFold {
  Measured parameter;
  /// Its s, and how far to either side of that p stays within its error.
  double place, spread;
};

std::optional<LocatedFold>
locate_fold(ZeroSearch &search, double guess,
            const std::function<std::optional<FoldSample>(double)> &sample_at);

} // namespace spirula
