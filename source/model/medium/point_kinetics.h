#pragma once

// The ordinary differential equation W_t = f(W).

#include "model/kinetics/time_series.h"
#include "model/medium/medium.h"
#include "numerics/linear/dense_eigenpairs.h"

#include <complex>
#include <functional>

namespace spirula {

/// The kinetics' Jacobian at a state. Its rates do not depend on the species' units.
class PointJacobian {
public:
  PointJacobian(const Medium &medium, const Coefficients &coefficients, const State &state);

  /// ∂f_i/∂W_j
  double operator()(const unsigned int i, const unsigned int j) const { return entries[i * n + j]; }
  bool is_finite() const;
  /// That of the strongest loop of feedback: |J_ii|, √|J_ij J_ji|, ∛|J_ij J_jk J_ki| and so on.
  double fastest_rate() const;
  /// The same without the species' own decay, which can be far faster than any wave.
  double driving_rate() const;

  /// A disturbance that goes like shape × exp(value t).
  struct Mode {
    std::complex<double> value;
    std::vector<std::complex<double>> shape;
  };

  /// Of those that oscillate and grow, the one that grows the fastest.
  std::optional<Mode> growing_oscillation() const;

  /// The slowest rate of decay; 0 unless all disturbances decay.
  double decay_rate() const;
  /// Whether all decay but some that stay as they are, as on a family of rest states.
  bool is_neutral() const;

private:
  /// None if an entry is not finite.
  Eigenpairs eigenpairs() const;

  unsigned int n;
  std::vector<double> entries;
};

/// The equilibrium next to a guess, by Newton's method. `sizes` has a magnitude for each species.
std::optional<State> equilibrium_near(const Medium &medium, const Coefficients &coefficients,
                                      State guess, const State &sizes);

} // namespace spirula
