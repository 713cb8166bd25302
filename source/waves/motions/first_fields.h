#pragma once

// The fields from which a sheet starts. Their last column is the activator's trail.

#include "waves/motions/front_scales.h"

namespace spirula {

class FirstFields {
public:
  /// A saved wave, the user's `Model/Initial fields`, or else a cycle that is wound round the
  /// origin. That is a wave train about as short as a spiral's, unless there is none, or it is a
  /// cell model's and would take long to find.
  FirstFields(const FrontScales &scales, std::optional<Wave> given, Problem &problem);

  /// From now on the cycle is the plane wave, cut off after this period.
  void wind_plane_wave(double longer);

  Sampler sampler() const;
  double period() const { return cycle; }

private:
  const FrontScales &scales;
  const std::optional<Wave> saved;
  std::optional<WaveTrain> train;
  double cycle, speed;
};

} // namespace spirula
