#pragma once

#include <spirula/io/parameter_catalogue.h>
#include <spirula/tasks/parameters.h>

namespace spirula {

/// Checks what spans several subsections, and resolves what `auto` means for the task. Throws
/// InputError.
void fit_to_task(Parameters &parameters);

/// The choice that leaves a parameter without effect, if there is one.
std::optional<std::string> why_ignored(const ParameterCatalogue::Entry &entry,
                                       const Parameters &parameters);

} // namespace spirula
