#pragma once

// A model's names share files with the program's own, and may be the same as one of them.

#include "base/lists.h"

namespace spirula {

/// The names, each with as many underscores after it as make it differ from those that are taken,
/// and from the others.
Names distinct_from(Names taken, const Names &names);

/// The names of the species' arrays in ParaView.
Names species_arrays(Names species);

} // namespace spirula
