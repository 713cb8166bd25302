// Follows meandering spirals as a constant changes, on the first level.
//
// The coordinates are the constant, the period and the angle of the motion. The square of the
// meander's amplitude goes along, since it is linear in the constant next to an onset.
#pragma once

#include "numerics/paths/events.h"
#include "numerics/paths/follower.h"
#include "waves/flowers/orbit.h"
#include "waves/flowers/orbit_refinement.h"

namespace spirula {

/// The meander has all but vanished, so its branch ends.
struct AtOnset : NoResult {
  using NoResult::NoResult;
};

/// Its steps throw AtOnset.
class OrbitBranch : public Follower {
public:
  /// `direction` is the sign with which the parameter changes at first.
  OrbitBranch(const Orbit &start, const Scalar &parameter, double direction,
              const Settings &settings);

  const Orbit &orbit() const;
  /// Takes over a better solution for the present point.
  void adopt(const Orbit &better);

  /// What a branch needs beside its orbit in order to carry on.
  std::vector<double> save() const;
  void restore(const std::vector<double> &numbers);
};

/// Where along a branch the flower opens into a line: ν = 0.
struct Resonance {
  Measured value;
  /// Next to it, without its multipliers.
  Meander meander;
};

/// From an orbit on the first level. `slope` is a guess at that of ν, or 0, and becomes what was
/// measured. Throws NoResult.
Resonance locate_resonance(const Orbit &near, const Scalar &parameter, double &slope,
                           const Settings &settings);

} // namespace spirula
