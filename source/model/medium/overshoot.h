#pragma once

// How far a mesh may overshoot before the kinetics turn nasty, as they do next to a pole.

#include "model/medium/excitation.h"

namespace spirula {

/// The share of its range by which any species can stray from the history of an excitation, while
/// its own rate stays within a few times the fastest on that history. It is at most 0.1.
double harmless_overshoot(const Medium &medium, const Coefficients &coefficients,
                          const Excitation &excitation);

/// The least and the largest value to which one species can stray so. They are infinite where that
/// share would be more.
std::pair<double, double> harmless_values(unsigned int species, const Medium &medium,
                                          const Coefficients &coefficients,
                                          const Excitation &excitation);

/// The nearest values below and above an excitation at which a species' rate vanishes, whatever the
/// others are, as Barkley's activator's does at 0 and 1. No solution crosses them. They are
/// infinite if there are none.
std::pair<double, double> invariant_values(unsigned int species, const Medium &medium,
                                           const Coefficients &coefficients,
                                           const Excitation &excitation);

} // namespace spirula
