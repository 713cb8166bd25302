#pragma once

// Reads the beats off what probes along a paced cable have seen.

#include "base/error_bar.h"
#include "waves/pacing/excitability.h"

namespace spirula {

/// The activator at evenly spaced places, after each step. The last is the cable's far end.
struct Recording {
  static constexpr unsigned int n_probes = 40;
  /// A front is timed between 0.4 and 0.7 of the length.
  static constexpr unsigned int first_timed = 15, last_timed = 27;

  double place_of(const unsigned int probe) const { return length * (probe + 1) / n_probes; }

  double length;
  TimeSeries probes;
  std::vector<double> stimuli;
};

struct Beat {
  enum class Fate {
    conducted,
    /// It was conducted, with a duration that is long and short in turn.
    alternans,
    block,
    /// The cable ahead of it fired by itself.
    overtaken,
    /// It was conducted, and then stayed excited, at least until the next.
    not_recovered,
    /// Two resolutions differ in what became of it.
    undecided
  };

  bool has_duration() const { return fate == Fate::conducted || fate == Fate::alternans; }

  Fate fate = Fate::block;
  /// How far its front was seen.
  double reach = 0;
  /// At the last place where it is timed. The interval is the rest since the beat before.
  double arrival = no_value;
  Measured speed{no_value, {}}, duration{no_value, {}}, interval{no_value, {}};
};

/// One for each stimulus. Their errors are left to a comparison.
std::vector<Beat> beats_in(const Recording &recording, const Excitability &medium);

} // namespace spirula
