#pragma once

// The value of a parameter at which ω vanishes, and a finger slides along a wall without turning.

#include "waves/spirals/refinement.h"

namespace spirula {

/// Such a finger on a rough mesh of an arm of this length, from a nearly straight one on any
/// domain.
std::optional<Wave> straight_finger_on_arm(const Wave &finger, double length,
                                           const Scalar &parameter, Problem &problem);

/// The message for a search that has failed, with a sentence on what it saw.
std::string no_critical_value(const Scalar &parameter, const Settings &settings,
                              const std::string &seen = "");

struct CriticalPoint {
  Measured value;
  /// The finger in the user's box or arm, or in the longest arm that was needed for the plane.
  Estimated finger;
};

/// Refines a straight finger until the parameter meets a relative tolerance. In the plane, that is
/// extrapolated from ever longer arms. The problem has no flux on the wall. Calls back after each
/// cycle. Throws NoResult, also if there is no finger.
CriticalPoint critical_point_from(const std::optional<Wave> &rough, const Scalar &parameter,
                                  double tolerance, Problem &problem,
                                  const std::function<void(const Estimated &)> &after_cycle);

/// The local exponents of ω and of r_c in the distance to the critical value, from the tangent.
std::optional<std::pair<double, double>> scaling_exponents(const Wave &wave,
                                                           const Scalar &parameter,
                                                           double critical_value,
                                                           const Settings &settings);

} // namespace spirula
