#pragma once

// Moves a wave to another domain, and onto a new mesh there.

#include "discretization/meshes/meshing.h"
#include "waves/spirals/problem.h"

namespace spirula {

/// A guess for the same wave on another domain, lying as the domain and the closure want it.
Wave moved_to(const Wave &wave, const DomainPointer &domain, const Closure &closure,
              const MeshCriteria &criteria);

/// The wave, moved to a domain and solved there on a rough mesh; nothing if that fails.
std::optional<Wave> solved_on(const Wave &wave, const DomainPointer &domain, const Closure &closure,
                              Problem &problem);

/// The same on the domain that the problem has for it, which may be far larger than its own.
std::optional<Wave> solved_on_fitted_domain(const Wave &wave, Problem &problem);

} // namespace spirula
