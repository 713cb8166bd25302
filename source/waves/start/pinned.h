#pragma once

// The start on a hole. A wave circles any hole that is large enough, even in a medium too weak for
// a free spiral, so this needs no change of the medium.

#include "waves/sketches/sketches.h"

namespace spirula {

/// A wave train wound into an involute about a hole of this radius, at a likely wavelength.
Sketch sketch_pinned(WaveTrain train, double hole, const Settings &settings);

/// A spiral in the train's medium, pinned to the user's hole or to a larger one. Throws NoResult.
Wave seed_pinned(const WaveTrain &train, Problem &problem);

/// A free spiral, from a pinned one whose hole shrinks away. No time step is taken near it, so it
/// may be as unstable as several arms often are. Throws NoResult.
Wave seed_by_closing_hole(const WaveTrain &train, Problem &problem);

} // namespace spirula
