#pragma once

#include <spirula/algorithms/branch.h>
#include <spirula/analysis/stability.h>

namespace spirula {

/// The leading eigenvalue at one value of a branch's parameter.
struct Growth {
  double value;
  Complex eigenvalue;
};

/// Where the leading eigenvalue crosses the imaginary axis, between a branch's point and another at
/// which its real part has the other sign. The error is the secant method's last step.
std::pair<Growth, double> locate_onset(Branch branch, Growth here, Growth there,
                                       const StabilitySettings &settings, Study &study);

} // namespace spirula
