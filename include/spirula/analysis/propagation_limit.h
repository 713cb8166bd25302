#pragma once

// The error bar of the value at which a wave in one dimension ends.

#include <spirula/far_field/dispersion.h>

namespace spirula {

/// Adds the mesh's error to the search's. Nothing unless that meets a relative tolerance.
std::optional<Fold> with_whole_error(std::optional<Fold> fold, const Scalar &parameter,
                                     double tolerance);

} // namespace spirula
