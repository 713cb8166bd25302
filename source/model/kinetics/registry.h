#pragma once

// The built-in models and the plugins, by name.

#include <spirula/kinetics/kinetics.h>

#include "base/registry.h"

#include <memory>

namespace spirula {

/// For the registry of the compiled models that `Model/Name` can choose.
using KineticsPointer = std::shared_ptr<const Kinetics>;

/// Enters the model in a shared library, unless it is there already, and returns its name. Throws
/// InputError, on this rank alone.
std::string load_plugin(const std::string &path);

} // namespace spirula
