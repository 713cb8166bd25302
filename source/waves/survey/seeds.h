#pragma once

// Searches the kinetics at one point for anything that could become a wave: an oscillation, a
// rotation about an unstable equilibrium, or a kick from rest that grows. It knows no units.

#include "model/medium/model_settings.h"

#include <functional>

namespace spirula {

struct Seed {
  /// The medium's, which may be more excitable than the user's.
  Coefficients coefficients;
  unsigned int activator;
  /// One turn of a loop, or what follows a kick.
  TimeSeries history;
  /// For a kick: where from, and how far the activator then goes.
  std::optional<State> rest;
  double amplitude = 0;
  /// The time that the activator would take for its whole swing at its highest speed.
  double rise_time = 0;
};

class SeedSearch {
public:
  /// Offers seeds, the likeliest first, until `accept` takes one.
  SeedSearch(const ModelSettings &model, std::function<bool(const Seed &)> accept);

  /// What was seen of the kinetics, as sentences.
  std::string account() const;

  /// States that were seen, with those of the user's initial fields if there are any.
  TimeSeries seen;
  /// Those equilibria that are stable, or neutral.
  std::vector<State> rests;
  /// The state from which the first find was made.
  State origin;

private:
  std::vector<State> starts() const;
  bool is_stable(const State &equilibrium) const;
  std::vector<State> initial_fields_on_circle(double radius_in_lengths) const;
  void offer(const Seed &seed);
  void offer_loop(const TimeSeries &loop);
  /// Follows a state, and notes where it ends.
  TimeSeries follow(const State &start);
  /// An orbit that makes no train, as one of two turns or from saddle to saddle, may go round an
  /// equilibrium whose rotation does.
  void look_for_focus_within(const TimeSeries &history);
  /// Returns whether it is a new one.
  bool note_equilibrium(const State &equilibrium, const TimeSeries &way_to_it);
  void leave_unstable(const State &equilibrium, int sign);
  void kick(const State &rest, int sign, double excitability);

  const ModelSettings &model;
  const Medium &medium;
  std::function<bool(const Seed &)> accept;
  bool is_done = false, has_growing_kick = false;
  std::vector<State> equilibria;
  std::vector<double> loop_periods;
};

} // namespace spirula
