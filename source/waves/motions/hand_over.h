#pragma once

// From a simulation's sheet to the waves of the rest of the program, and on to the methods that
// take a rigid or periodic motion to any tolerance.

#include "waves/motions/watch.h"

namespace spirula {

/// Its origin is the middle of the sheet's window, and its frame that of the tip's last turn.
Wave as_wave(const Scene &scene, const FrontScales &scales);
Point middle_of(const Scene &scene);

/// As `start_from`, but a cell model's cold start is a simulation on a sheet. Its pulse is too long
/// for the others.
Wave first_rigid_spiral(const std::optional<Wave> &saved, Problem &problem);

/// The reading to the problem's tolerance, by Newton's method or by shooting. For a front's end
/// that runs on, it is that of the spiral with a large core. Throws NoResult, or a Verdict if there
/// is no such spiral.
Reading handed_over(const Reading &reading, const Scene &scene, const FrontScales &scales,
                    Problem &problem);

} // namespace spirula
