#pragma once

#include <spirula/algorithms/seeds.h>

namespace spirula {

/// The user's `Model/Initial fields`, in a frame at rest.
Sketch sketch_from_formulas(const Settings &settings);

/// The rigid spiral that those fields develop into, on the user's disk.
std::optional<Wave> seed_from_formulas(const DomainSettings &domain, const Study &study);

} // namespace spirula
