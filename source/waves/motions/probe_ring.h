#pragma once

// Counts the fronts that pass a ring round the tip. An average over the ring has no Doppler shift.

#include "waves/motions/front_scales.h"

namespace spirula {

/// Its functions are collective.
class ProbeRing {
public:
  ProbeRing(const FrontScales &scales, const Sheet &sheet, const Point &centre, double radius);

  /// The mean phase that its points have gained in the time since the last call, with 2π for each
  /// front. It follows the tip, but no faster than a front, for the tip may jump along a line of
  /// block.
  double phase_gained(const Sheet &sheet, const Point &tip, double time);

private:
  std::vector<double> phases_on(const Sheet &sheet) const;

  const FrontScales &scales;
  Point centre;
  double radius;
  std::vector<double> phases;
};

} // namespace spirula
