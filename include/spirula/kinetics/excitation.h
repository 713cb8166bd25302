#pragma once

// What one point of the medium does when it is excited: the source of every scale and sketch.

#include <spirula/kinetics/medium.h>

namespace spirula {

class PointKinetics;

/// The course of one excitation at a point of the medium, sketched from the kinetics alone.
class Excitation {
public:
  using State = std::vector<double>;

  /// Throws NoResult if the kinetics cannot be excited.
  Excitation(const Medium &medium, const Tuning &tuning);

  /// The state at a time after the upstroke. Before it, that is `recovered`, or the last cycle.
  State at(double time) const;

  /// Moves a state towards `recovered`, so that this share of the way is left.
  void recover(double *state, const double share_left) const {
    for (unsigned int i = 0; i < recovered.size(); ++i)
      state[i] += (recovered[i] - state[i]) * (1 - share_left);
  }

  /// The rest state, or in a medium that has none, the most excitable state of its cycle.
  State recovered;
  /// The rate at which the slowest disturbance of the rest state decays; 0 without a rest state.
  double recovery_rate = 0;
  /// How long the activator stays excited.
  double duration = 0;
  /// The period of a medium that oscillates smoothly by itself; 0 for any other.
  double period = 0;
  /// A rough guess at a front's speed.
  double speed = 0;
  Scales scales;

private:
  void record_cycle(const PointKinetics &kinetics, State state);
  void record_pulse(const PointKinetics &kinetics);

  std::vector<double> times;
  std::vector<State> states;
};

/// The equilibrium of the kinetics next to a guess.
Excitation::State rest_state(const Medium &medium, const Tuning &tuning, Excitation::State guess);

} // namespace spirula
