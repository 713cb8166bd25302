#pragma once

// The lengths of a spiral from which every domain takes its size.

#include "discretization/frozen/domain.h"

namespace spirula {

struct Lengths {
  explicit Lengths(const Wave &wave);

  /// How far beyond the core a boundary still affects ω by a relative tolerance.
  double range_of_influence(double tolerance) const;

  /// How far beyond the core a round domain reaches in the plane: that range, or more for the sake
  /// of the picture.
  double round_margin(double tolerance) const;

  /// The relative change in ω for a relative change in the front's speed.
  double front_sensitivity() const;

  /// The radius of the circle on which the focus turns: r_c, if that is the tip.
  double core;
  /// r_I = c/ω, for the far field's speed c.
  double involute;
  /// D/c.
  double decay;
  /// D over the group speed, if the medium oscillates, and else 0.
  double group_decay;
  /// The group speed's share of the phase speed.
  double group_share;
};

} // namespace spirula
