#pragma once

// Linearly implicit steps for y' = f(y): Hairer and Wanner's RODAS, of order 4 and L-stable, with
// an embedded method of order 3. A step needs no earlier one, so the unknowns may change between
// two.

#include "base/packs.h"

#include <array>

namespace spirula {

class StiffSystem {
public:
  virtual ~StiffSystem() = default;
  virtual void find_rates(const Packs &state, Packs &rates) = 0;
  /// shift - f'(state). False if that is singular.
  virtual bool factorize(const Packs &state, double shift) = 0;
  /// Overwrites a right-hand side with its solution.
  virtual void solve(Packs &vector) = 0;
};

class Rosenbrock {
public:
  /// The order with which the estimate falls.
  static constexpr double order = 4;

  /// False if the step has a singular matrix, or ends where the rates are not finite.
  bool step(StiffSystem &system, const Packs &state, double length);

  const Packs &result() const { return next; }
  const Packs &error() const { return stages.back(); }

private:
  std::array<Packs, 6> stages;
  Packs next;
};

} // namespace spirula
