#pragma once

// Chooses the cells to split.

#include <spirula/adaptivity/refinement.h>

namespace spirula {

/// A flag for each owned cell. No rank has any once the mesh is good enough.
std::vector<bool> cells_to_split(const Estimated &result, const Goal &goal,
                                 const MeshSettings &mesh);

/// The cells in which a smoothed step of the kinetics could pass between the quadrature points.
/// There Newton's method stumbles, and the error estimate is noise.
std::vector<bool> cells_with_thin_steps(const Wave &wave);

} // namespace spirula
