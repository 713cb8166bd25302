#pragma once

// The way to the user's spiral: find any spiral in a medium like theirs, travel along branches to
// their medium, and then move to their domain.

#include "waves/spirals/problem.h"

namespace spirula {

/// The wave in the user's medium and domain, on a rough mesh, from the kinetics alone.
Wave cold_start(Problem &problem);

/// The same from a saved wave if there is one, by continuation in all constants that differ. It
/// checks that the boundary condition applies.
Wave start_from(const std::optional<Wave> &saved, Problem &problem);

/// The same from a wave that is in the user's medium already.
Wave in_users_domain(const Wave &wave, Problem &problem);

} // namespace spirula
