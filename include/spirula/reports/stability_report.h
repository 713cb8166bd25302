#pragma once

// What is reported of a spiral's eigenvalues and response functions.

#include <spirula/adaptivity/refinement.h>
#include <spirula/reports/run.h>

namespace spirula {

/// Computes what the subsection `Stability` asks for, and puts it into the summary. Returns the
/// modes and response functions for the picture, and moves the spiral's wave to their space.
std::vector<std::pair<std::string, Vector>> report_stability(Estimated &spiral, Run &run);

} // namespace spirula
