#pragma once

// Takes a rigid spiral along a straight line in two parameters. Along a border it changes little,
// though either parameter alone would change it greatly.

#include <spirula/curves/border.h>

namespace spirula {

/// Nothing if Newton's method fails on the way, as it would at a fold.
std::optional<Wave> walked_to(const TwoValues &target, Wave wave, const TwoParameters &parameters,
                              Problem &problem);

} // namespace spirula
