#pragma once

// Takes an orbit to the tolerance. Its disk grows until that changes nothing. Then each level
// raises the degree, shortens the time step and smooths the kinetics less, and the change from the
// last level is the error bar of all three.

#include "waves/flowers/floquet.h"
#include "waves/flowers/flower.h"
#include "waves/flowers/shooting.h"

namespace spirula {

struct Meander {
  /// The same orbit on the first level, from which a run can go on.
  Orbit rough;
  Orbit orbit;
  Flower flower;
  /// The symmetries' come last. Empty unless they were wanted.
  std::vector<Multiplier> multipliers;
  /// In the measure of `distance_between`.
  double relative_error;
  /// The first is that of the nearest and of the farthest distance.
  double distance_error, drift_speed_error;

  double period_error() const { return relative_error * orbit.period; }
  double frequency_error() const { return relative_error * 2 * pi / orbit.period; }
  double omega_error() const { return frequency_error() + relative_error * orbit.omega(); }
  bool is_resonant() const { return std::abs(orbit.flower_frequency()) <= frequency_error(); }
  const Multiplier &leading() const { return multipliers[0]; }
  /// Nothing if its error leaves that in doubt.
  std::optional<bool> is_stable() const;
};

/// The same orbit on a disk about its petal, with tiles that suit its fronts. It has yet to be
/// closed there.
Orbit refitted(const Orbit &orbit, unsigned int degree, const MeshSettings &mesh);

/// They take about as long as all else.
enum class Multipliers { wanted, unwanted };

/// Throws NoResult if a limit is reached or an iteration fails.
Meander refine(const Orbit &rough, const MeshSettings &mesh,
               Multipliers choice = Multipliers::wanted);

} // namespace spirula
