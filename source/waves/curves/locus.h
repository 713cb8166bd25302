#pragma once

// A locus in a medium's map: the curve, in two parameters, on which its waves change in kind.

#include "base/error_bar.h"
#include "base/registry.h"
#include "waves/spirals/problem.h"

namespace spirula {

/// One that is varied, and one that is mostly solved for.
using TwoParameters = std::array<Scalar, 2>;
using TwoValues = std::array<double, 2>;

struct LocusPoint {
  TwoValues values;
  /// The one that was held has none.
  TwoValues errors;
  /// Of the wave there: its speed, ω, or the frequency of its modulation.
  double figure;
};

/// It keeps the wave of its last point. Each function throws NoResult if it fails, and then keeps
/// that.
class Locus {
public:
  struct State {
    std::vector<Wave> waves;
    std::vector<double> numbers;
  };

  Locus(const TwoParameters &parameters, Problem &problem)
      : parameters(parameters), problem(problem) {}
  virtual ~Locus() = default;

  /// From the model's constants, by changing the second parameter. If that has a choice, it goes in
  /// this direction.
  virtual LocusPoint first(double direction, const std::optional<Wave> &saved) = 0;
  /// Next to the last point. One of the two is solved for, from its guess.
  virtual LocusPoint next(const TwoValues &guess, unsigned int free) = 0;

  /// The column of LocusPoint::figure.
  virtual std::string figure_name() const = 0;

  virtual State state() const = 0;
  virtual void restore(const State &state) = 0;

protected:
  TwoValues values_in(const Scalars &scalars) const {
    return {scalars[parameters[0]], scalars[parameters[1]]};
  }

  /// The wave with these values, and the scales that go with them.
  Wave with_values(Wave wave, const TwoValues &values) const;

  static LocusPoint solved_point(TwoValues values, unsigned int free, const Measured &solved,
                                 double figure);

  const TwoParameters parameters;
  Problem &problem;
};

/// For the registry of `Curve/Kind`, which each file of this folder enters.
using LocusMaker = std::unique_ptr<Locus> (*)(const TwoParameters &parameters, Problem &problem);

template <typename Kind>
std::unique_ptr<Locus> make_locus(const TwoParameters &parameters, Problem &problem) {
  return std::make_unique<Kind>(parameters, problem);
}

} // namespace spirula
