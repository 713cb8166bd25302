#pragma once

// Typed kinetics made fit for Newton's method on a polynomial mesh, by an amount τ up to 1/2.
//
// A step at g(W) = 0 becomes a smooth one on |g| < τ m/2, where m is the least that a wave takes g
// to either side. A pole, logarithm or root that a mesh's overshoot could reach gets a floor: where
// its argument d falls below τ m, with m the least in the wave, it is replaced by (τ m)²/(2 τ m -
// d). The error bar counts τ ∂ω/∂τ, and refinement shrinks τ until that is small enough.

#include "model/formulas/formula_kinetics.h"

#include <memory>

namespace spirula {

struct SmoothedKinetics {
  static constexpr double first_amount = 0.5;

  /// What has been done at this amount, in words.
  std::string describe(double amount) const;

  /// With τ as one more constant.
  std::shared_ptr<const FormulaKinetics> kinetics;
  /// For time steps, which need no smoothing. But where a mesh's overshoot takes a root's argument
  /// below 0, and the root has no value, it is 0.
  std::shared_ptr<const FormulaKinetics> unsmoothed;
  /// For each step, g/(τ m/2), which is from -1 to 1 within it.
  std::shared_ptr<const FormulaProgram> step_arguments;
  unsigned int n_steps = 0, n_floors = 0;
};

/// For waves whose points follow about this history. Null if there is nothing to smooth.
std::shared_ptr<const SmoothedKinetics> smooth(const FormulaKinetics &kinetics,
                                               const std::vector<double> &constants,
                                               const TimeSeries &history);

} // namespace spirula
