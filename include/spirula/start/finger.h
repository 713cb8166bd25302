#pragma once

// The start for weakly excitable media: half a pulse relaxes into a finger, and the medium is
// changed until that neither grows nor retracts.

#include <spirula/continuation/critical_point.h>

namespace spirula {

/// A wave with a large or infinite core, if one is found, in the medium whose activator is as much
/// faster or slower as that takes.
std::optional<Wave> seed_large_core(Problem &problem);

/// critical_point_from a finger that is found from the kinetics alone.
CriticalPoint find_critical_point(const Scalar &parameter, double tolerance, const Problem &given,
                                  const std::function<void(const Estimated &)> &after_cycle = {});

} // namespace spirula
