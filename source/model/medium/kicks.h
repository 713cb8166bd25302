#pragma once

// Kicks one species from an equilibrium, by amounts that suit it whatever its units.

#include "model/kinetics/time_series.h"
#include "model/medium/medium.h"

namespace spirula {

/// The least shift of a species, with this sign, at which the kinetics are no longer linear.
std::optional<double> nonlinear_shift(const Medium &medium, const Coefficients &coefficients,
                                      const State &equilibrium, unsigned int species, int sign);

struct Upstroke {
  /// Where the activator's rise comes to an end.
  State top;
  /// Its highest rate on the way, in size.
  double slope = 0;
};

/// What follows the kick of the activator that grows the most, if any grows.
std::optional<Upstroke> strongest_upstroke(const Medium &medium, const Coefficients &coefficients,
                                           const State &rest, int sign);

} // namespace spirula
