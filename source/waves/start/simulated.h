#pragma once

// The start that assumes nothing: a coarse simulation follows a tip until it turns steadily, and
// then hands over to Newton's method.

#include "waves/motions/rough_simulation.h"

namespace spirula {

/// The rigid spiral that the simulation leads to, on the domain that suits it. Otherwise it throws
/// NoResult, with a clause that says what was seen.
Wave seed_by_simulation(RoughSimulation &simulation, Problem &problem);

/// The rigid spiral next to the scene's last turn, if Newton's method finds one.
std::optional<Wave> stationary_spiral_near(const Scene &scene, const FrontScales &scales,
                                           Problem &problem);

} // namespace spirula
