#pragma once

// From the kinetics alone, or from a saved wave, to a state that will go on to meander.

#include "base/outcome.h"
#include "waves/flowers/first_orbit.h"
#include "waves/motions/watch.h"
#include "waves/stability/stability_check.h"

namespace spirula {

/// The rigid spiral is stable, so there is no meander to be found next to it.
struct RigidAndStable : Verdict {
  RigidAndStable(const std::string &message, Wave wave)
      : Verdict(Outcome::rigid_and_stable, message), wave(std::move(wave)) {}
  Wave wave;
};

/// A rigid spiral with its activator shifted against the other species. Throws RigidAndStable.
Kicked kicked(const Wave &rigid, Problem &problem);
Kicked kicked(const Wave &rigid, const RoughCheck &check, Problem &problem);

/// The same from a saved wave or from nothing. A rough simulation stands in for a rigid spiral that
/// is not found.
Kicked first_kicked(const std::optional<Wave> &saved, Problem &problem);

/// A spiral that meanders already.
Kicked from_simulation(const Scene &scene, const FrontScales &scales, double turn_time,
                       const MeshSettings &mesh);

} // namespace spirula
