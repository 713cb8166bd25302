#pragma once

// Finds the critical point from the kinetics alone: by a sketch of a finger, or else along the
// branch of spirals whose core grows.

#include "waves/branches/critical_point.h"

namespace spirula {

/// `spiral` is one on that branch, if there is one already. Throws NoResult.
CriticalPoint find_critical_point(const Scalar &parameter, double tolerance, const Problem &given,
                                  const std::optional<Wave> &spiral,
                                  const std::function<void(const Estimated &)> &after_cycle = {});

/// The straight finger from which that starts, on a short arm. The problem has no flux on the wall.
/// Throws NoResult if no spiral with a large core is found to make it from.
std::optional<Wave> rough_critical_finger(const Scalar &parameter, Problem &problem,
                                          const std::optional<Wave> &spiral);

} // namespace spirula
