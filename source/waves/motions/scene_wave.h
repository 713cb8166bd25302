#pragma once

// From a simulation's sheet to the waves of the rest of the program.

#include "waves/motions/watch.h"

namespace spirula {

/// Its origin is the middle of the sheet's window, and its frame that of the tip's last turn.
Wave as_wave(const Scene &scene, const FrontScales &scales);
Point middle_of(const Scene &scene);
/// Where the tip was last seen, from that origin.
Point tip_in_window(const Scene &scene);

/// The same with the smoothing and the conserved sums that a simulation does without.
Wave to_be_solved(const Scene &scene, const FrontScales &scales);

} // namespace spirula
