#pragma once

// The start for strongly excitable media: a wound-up wave train relaxes into a spiral.

#include <spirula/adaptivity/problem.h>

namespace spirula {

/// A rigid spiral on the domain that suits it, if one is found. With a weakness, it is in the
/// medium whose activator is as much faster or slower as that takes.
std::optional<Wave> seed_small_core(std::optional<double> weakness, Problem &problem);

} // namespace spirula
