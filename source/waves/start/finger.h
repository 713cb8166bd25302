#pragma once

// The start for weakly excitable media: half a pulse relaxes into a finger that retracts, and the
// medium is changed until that stands.

#include "waves/branches/critical_point.h"

namespace spirula {

/// A wave with a large or infinite core, if one is found, in the medium whose activator is as much
/// faster or slower as that takes.
std::optional<Wave> seed_large_core(Problem &problem);

/// A finger that neither grows nor retracts, in the medium with whatever value of the parameter
/// that takes, if one is found. It is on an arm of length_for_finger. Throws NoResult if it has no
/// tip.
std::optional<Wave> straight_finger(const Scalar &parameter, Problem &problem);

/// The distance to the user's wall, or else a short one.
double length_for_finger(const Wave &finger, const Problem &problem);

} // namespace spirula
