#pragma once

#include <spirula/analysis/stability.h>
#include <spirula/tasks/run.h>

namespace spirula {

/// Computes what the subsection `Stability` asks for, and puts it into the summary. Returns the
/// modes and response functions, for the picture.
std::vector<std::pair<std::string, Vector>> report_stability(const Wave &wave, Run &run);

} // namespace spirula
