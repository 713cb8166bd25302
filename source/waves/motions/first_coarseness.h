#pragma once

// A front that is next to block, or that has a step in its rates, needs smaller cells than its
// width tells. On a strip that shows in a moment, and a spiral would take long to show it.

#include "waves/motions/front_scales.h"

namespace spirula {

/// That at which a plane front has about the speed that it has at the next. Every rank finds it for
/// itself.
double first_coarseness(const FrontScales &scales);

} // namespace spirula
