#pragma once

// Follows the kinetics at one point, however stiff they are and whatever their units.

#include "model/kinetics/time_series.h"
#include "model/medium/medium.h"

#include <functional>

namespace spirula {

struct Trajectory {
  enum class End { at_rest, still_moving, undefined, stopped };

  /// `keep_going` sees the history after each step.
  Trajectory(const Medium &medium, const Coefficients &coefficients, const State &start,
             const std::function<bool(const TimeSeries &)> &keep_going = {});

  /// One turn of an oscillation that does not die down, if there is one.
  std::optional<TimeSeries> loop() const;

  TimeSeries history;
  End end = End::still_moving;
};

} // namespace spirula
