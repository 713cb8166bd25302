#pragma once

#include <spirula/algorithms/study.h>

namespace spirula {

/// The wave in the user's medium and domain, on a rough mesh, from the kinetics alone.
Wave cold_start(Study &study);

/// The same from a wave in another medium or domain, by continuation in each constant that differs.
Wave warm_start(const Wave &saved, Study &study);

/// The same from a wave that is in the user's medium already.
Wave in_users_domain(const Wave &wave, Study &study);

} // namespace spirula
