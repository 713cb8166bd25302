#pragma once

// A plane wave as a crude simulation has shown it. The folder `survey` makes this.

#include "model/kinetics/coefficients.h"
#include "model/kinetics/time_series.h"

#include <string>

namespace spirula {

struct PlaneWave {
  /// So many states of a history show all that the kinetics do in it.
  static constexpr unsigned int n_samples = 41;
  /// This factor on the activator's reaction takes a pulse that barely lives well clear of its
  /// fold.
  static constexpr double least_boost = 1.4;

  bool has_wave() const { return speed > 0; }

  /// The medium in which it was seen, which may be more excitable than the user's.
  Coefficients coefficients;
  /// What a point goes through as the wave passes, with the upstroke at the time 0. A train's
  /// history is one period. Without a wave, it is what the kinetics were seen to do at a point.
  TimeSeries history;
  unsigned int activator = 0;
  /// 1 if the activator rises in its upstroke, and -1 if it falls.
  int upstroke_sign = 1;
  double speed = 0;
  /// Ahead of a pulse. A train has none.
  std::optional<State> rest;
  /// What was tried and seen, if that gave no wave in the user's own medium. It is the last word
  /// unless a steady wave is found after all.
  std::string absence;
  /// The state from which the search came to it. Conserved sums have their totals from there.
  State origin = {};
  /// Whether it is open if a cell model has a wave, as when it fires by itself before one comes.
  bool is_undecided = false;
  /// Whether a cell model has states that drift over minutes, and that are not held.
  bool drifts = false;
};

} // namespace spirula
