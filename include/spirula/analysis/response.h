#pragma once

// Response functions, and the sensitivities, drift and tension that follow from them.

#include <spirula/frozen/closure.h>
#include <spirula/solvers/shift_invert.h>

namespace spirula {

/// How a spiral answers weak perturbations, from the adjoint modes of its symmetries.
struct Response {
  /// Normalised so that its integral with ∂W/∂θ is 1.
  Vector rotation;
  /// ∂ω/∂p for each of the medium's constants.
  std::vector<double> sensitivities;

  /// These need the translations, which an arm's coordinates do not have, nor a hole.
  struct Drift {
    /// Normalised so that its integral with (∂/∂x + i ∂/∂y) W is 1.
    ComplexVector translation;
    /// For the term M ∂W/∂x, with the mobilities M.
    Direction velocity;
    /// A scroll ring of radius R shrinks at the rate tension/R.
    double tension = 0;
  };
  std::optional<Drift> drift;
};

Response response_of(const Wave &wave, const Closure &closure, const std::vector<double> &mobility,
                     const SolverSettings &settings);

} // namespace spirula
