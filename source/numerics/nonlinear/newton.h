#pragma once

// Newton's method for bordered systems, behind an interface that needs no Trilinos header.

#include "numerics/linear/bordered.h"
#include "numerics/linear/settings.h"

namespace spirula {

/// Equations for a field and any number of scalars.
class NonlinearSystem {
public:
  virtual ~NonlinearSystem() = default;

  virtual BorderedVector residual(const BorderedVector &x) const = 0;

  /// The matrix stays valid until the next call. A system may bring coefficients that it holds
  /// fixed within a step up to date here, which changes its residual a little.
  virtual BorderedMatrix &jacobian(const BorderedVector &x) = 0;

  /// Factors that make the equations dimensionless.
  virtual BorderedVector equation_weights() const = 0;

  /// The size of a change of the unknowns, where 1 is as large as the solution.
  virtual double size_of(const BorderedVector &step) const = 0;
};

struct NewtonOutcome {
  bool converged = false;
  unsigned int steps = 0;
  /// Its size, as the system measures it.
  double last_step = infinity;
};

/// NOX's Newton method, damped. It stops after a step smaller than `tolerance`, whose
/// own error is some 1000 times less. Only a converged solution replaces x.
NewtonOutcome newton(NonlinearSystem &system, BorderedVector &x, double tolerance,
                     const SolverSettings &settings);

} // namespace spirula
