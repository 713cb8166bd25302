#include "discretization/frozen/adjoint.h"

#include <spirula/base/errors.h>

namespace spirula {

namespace {

/// The adjoint's equations belong to the unknowns, and take their scales.
BorderedVector scales_of_unknowns(const Wave &wave, const FrozenSystem &system) {
  BorderedVector scales;
  scales.field = wave.ranges();
  for (const Scalar &unknown : system.unknowns())
    scales.border.push_back(wave.scale_of(unknown));
  return scales;
}

} // namespace

Adjoint::Adjoint(const Wave &wave, const Closure &closure, const unsigned int upwind_degree,
                 const SolverSettings &settings)
    : system(wave, closure, upwind_degree), space(wave.space),
      matrix(system.linearise(system.pack(wave), {})),
      solver(settings, scales_of_unknowns(wave, system)) {
  matrix.transpose();
}

BorderedVector Adjoint::gradient_of(const Scalar &scalar) const {
  BorderedVector gradient = system.zero();
  gradient.border.at(place_in(system.unknowns(), scalar)) = 1;
  return gradient;
}

BorderedVector Adjoint::solve(const BorderedVector &gradient) {
  BorderedVector adjoint;
  if (!solver.solve(matrix, gradient, adjoint, 1e-7))
    throw NoResult("The adjoint problem could not be solved. Try another Solver/Preconditioner.");
  space->make_continuous(adjoint.field);
  return adjoint;
}

} // namespace spirula
