#pragma once

#include <spirula/algorithms/refinement.h>

namespace spirula {

/// The finger that slides along a no-flux wall without turning, on a rough mesh of an arm, at the
/// value of the parameter that this takes. Without a length, the arm is short.
std::optional<Wave> straight_finger(const Scalar &parameter, std::optional<double> length,
                                    Study &study);

struct CriticalPoint {
  double value;
  /// Absolute.
  double error;
  /// The finger in the user's box or arm, or in the longest arm that was needed for the plane.
  Estimated finger;
};

/// The value of a parameter at which ω vanishes, to a relative tolerance. In the plane, it is
/// extrapolated from ever longer arms. Calls back after each cycle. Throws NoResult.
CriticalPoint find_critical_point(const Scalar &parameter, double tolerance,
                                  const Settings &settings,
                                  const std::function<void(const Estimated &)> &after_cycle = {});

} // namespace spirula
