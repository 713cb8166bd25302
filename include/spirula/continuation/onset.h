#pragma once

// Where along a branch a spiral becomes unstable.

#include <spirula/analysis/stability.h>
#include <spirula/continuation/branch.h>

namespace spirula {

/// A converged wave with a higher degree. Its modes are as rough as its derivatives, and would be a
/// thousand times less accurate than ω on its own space.
Wave for_stability(const Wave &wave, const Closure &closure, Problem &problem);

/// Of such a wave, leaving out the symmetries'.
Complex leading_eigenvalue(const Wave &wave, const Closure &closure,
                           const StabilitySettings &settings, Problem &problem);

/// The leading eigenvalue at one value of a branch's parameter.
struct Growth {
  double value;
  Complex eigenvalue;
};

/// Where the leading eigenvalue crosses the imaginary axis, between a branch's point and another at
/// which its real part has the other sign. The error is the secant method's last step.
std::pair<Growth, double> locate_onset(Branch branch, Growth here, Growth there,
                                       const StabilitySettings &settings, Problem &problem);

} // namespace spirula
