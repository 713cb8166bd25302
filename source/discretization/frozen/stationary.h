#pragma once

// Solves for a stationary wave on its own mesh.

#include "discretization/frozen/closure.h"
#include "numerics/nonlinear/newton.h"

namespace spirula {

/// Not for a wave that each of several ranks solves for itself, which must not stop one alone.
void stop_if_requested(const Wave &wave);

// Each of these changes the wave only if it succeeds.

/// Newton's method on the wave's own mesh.
NewtonOutcome solve(Wave &wave, const Closure &closure, double tolerance,
                    const SolverSettings &settings);

/// From a step of this size, Newton's method can take over if the kinetics are smooth.
constexpr double nearly_at_rest = 0.03;

/// Linearly implicit time steps that grow as the wave settles, until they are Newton steps. Long
/// steps damp oscillations, so this also finds waves that would meander. It ends with a step that
/// is long on every time scale, and smaller than the tolerance.
bool relax(Wave &wave, const Closure &closure, const SolverSettings &settings,
           unsigned int max_steps = 80, double tolerance = nearly_at_rest);

/// A few time steps on the inhibitor's scale. They correct the fronts' profiles but hardly move
/// them. Newton's method would blow such errors up into large shifts of a long, soft front.
bool damp_profile_errors(Wave &wave, const Closure &closure, const SolverSettings &settings);

/// The derivative of a solution by the value of its closure's constraint.
struct Tangent {
  Vector fields;
  Scalars scalars;
};
std::optional<Tangent> tangent_of(const Wave &wave, const Closure &closure,
                                  const SolverSettings &settings);

} // namespace spirula
