#pragma once

// The values of `Task`. Each file in app/tasks enters its own.

#include "base/registry.h"

namespace spirula {

struct Run;

/// Fills the run's summary, or throws.
using Task = void (*)(Run &run);

} // namespace spirula
