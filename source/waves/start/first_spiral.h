// The cold start, which is the same for every model.
//
// The plane wave is wound into a spiral, or cut into a finger where the medium is weak. That sketch
// is relaxed by implicit steps, and handed to Newton's method. If that fails, it is first
// simulated for a few turns, or with several arms pinned to a hole that then shrinks away. If that
// fails too, both are done in an easier medium, and one path leads back to the user's. A long pulse
// starts there.
#pragma once

#include "waves/spirals/problem.h"

namespace spirula {

/// A spiral was found, but its branch does not lead to the user's medium.
struct MediumNotReached : NoResult {
  using NoResult::NoResult;
};

/// `continue_to_user` takes a spiral to the user's medium, or throws MediumNotReached. If no way
/// succeeds, this throws NoResult with what each has shown.
Wave first_spiral(const WaveTrain &train, Problem &problem,
                  const std::function<Wave(const Wave &)> &continue_to_user);

} // namespace spirula
