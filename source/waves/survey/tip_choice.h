#pragma once

// Chooses a tip. Round a spiral's core, the state goes once round the loop that it takes in the far
// field, so two species take any pair of values inside that loop somewhere in the core.

#include "model/kinetics/time_series.h"
#include "model/medium/medium.h"

namespace spirula {

/// The middle of the activator's swing, and the species in which front and back differ the most
/// there, between those two values. `spans` says how much is much for each species. One that only
/// follows the others, or has nothing to do with them, is passed over.
/// The second level lies this share of the way from the back's value to the front's.
Tip tip_within(const TimeSeries &loop, const Medium &medium, const State &spans,
               double share = 0.5);

/// The same, or an equilibrium well inside the loop: a smooth oscillator's core comes close to
/// that.
Tip tip_at_equilibrium(Tip tip, const TimeSeries &loop, const Medium &medium,
                       const Coefficients &coefficients, const State &spans);

bool encloses(const TimeSeries &loop, const Tip &tip);

/// The loop of a train that is about as short as a spiral's can be, so that it lies within that of
/// any spiral. If no train can be solved for, it is the plane wave's.
TimeSeries innermost_loop(const std::shared_ptr<const Medium> &medium,
                          const Coefficients &coefficients);

} // namespace spirula
