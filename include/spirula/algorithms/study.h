#pragma once

#include <spirula/algorithms/settings.h>
#include <spirula/algorithms/wave_train.h>
#include <spirula/solvers/newton.h>

namespace spirula {

/// The settings of a run, with the wave train that stands for its spirals' far field.
class Study {
public:
  explicit Study(Settings settings);

  /// Solves on the wave's own mesh, and then brings its scales and far field up to date.
  NewtonOutcome solve(Wave &wave, const Closure &closure, double tolerance = rough_tolerance);

  /// The same from a poorer guess: if Newton's method fails, the wave is relaxed first.
  bool settle(Wave &wave, const Closure &closure, double tolerance = rough_tolerance);

  /// The speed of the wave train that has this wave's frequency, if there is one.
  std::optional<double> far_speed(const Wave &wave);

  /// Sets the radius of the wave's involute from that speed.
  void update_far_field(Wave &wave);

  /// A long wave train in the user's medium. Throws NoResult if there is none.
  WaveTrain users_train();

  /// The wave train that was used last.
  WaveTrain &train();
  void adopt_train(const Study &other) { far_field = other.far_field; }

  /// Enough for a wave on the way to a result.
  static constexpr double rough_tolerance = 1e-3;

  /// The degree of waves on the way to a result.
  static constexpr unsigned int rough_degree = 4;

  Settings settings;

private:
  std::optional<WaveTrain> far_field;
};

} // namespace spirula
