#include "waves/trains/train_errors.h"

#include "discretization/meshes/error_estimate.h"
#include "numerics/refinement/refinement.h"

namespace spirula {

namespace {

/// Fourteen halvings make a step as thin as a ring's finest cells, and the mesh needs a few more.
constexpr unsigned int most_cycles = 21;
/// The relative error that rounding leaves.
constexpr double least_error = 1e-12;

/// An estimate misses a switch that passes between the quadrature points. In one dimension, a finer
/// mesh is a cheap witness.
class TrainFigure : public Approximation {
public:
  explicit TrainFigure(const double tolerance) : tolerance(tolerance) {}

  ErrorBar solve_and_estimate() override {
    error = estimate();
    error.mesh = std::max({error.mesh, last_change, least_error * std::abs(value())});
    return error;
  }

  double allowed_error() const override { return tolerance * std::abs(value()); }
  bool is_resolved() const override { return n_splits > 0; }

  bool sharpen_steps() override {
    last_change = n_splits = 0;
    return halve_smoothing();
  }

  bool refine_mesh() override {
    // Each gains a factor of 4 even at a kink.
    constexpr unsigned int most_splits = 6;
    const double coarser = value();
    const bool is_finer = n_splits++ < most_splits && halve_cells();
    last_change = std::abs(value() - coarser);
    return is_finer;
  }

  ErrorBar error;

private:
  virtual double value() const = 0;
  virtual ErrorBar estimate() const = 0;
  virtual bool halve_smoothing() = 0;
  virtual bool halve_cells() = 0;

  double tolerance, last_change = 0;
  unsigned int n_splits = 0;
};

struct Speed : TrainFigure {
  Speed(WaveTrain start, const double tolerance)
      : TrainFigure(tolerance), train(std::move(start)) {}

  double value() const override { return train.speed(); }

  ErrorBar estimate() const override {
    return estimate_error(train.wave(), {}, Scalar::velocity(0), {}).goal.bar;
  }

  bool halve_smoothing() override {
    Coefficients coefficients = train.wave().scalars;
    coefficients.smoothing /= 2;
    return train.set_coefficients(coefficients);
  }

  bool halve_cells() override { return train.refine_everywhere(); }

  WaveTrain train;
};

struct FoldValue : TrainFigure {
  FoldValue(Fold start, const Scalar &parameter, const double tolerance)
      : TrainFigure(tolerance), fold(std::move(start)), parameter(parameter) {}

  double value() const override { return fold.value.value; }
  ErrorBar estimate() const override { return fold.value.error; }

  bool halve_smoothing() override {
    const double amount = fold.train.wave().scalars.smoothing;
    return fold.train.move_at_speed(Scalar::smoothing(), amount / 2, parameter) && find_again();
  }

  bool halve_cells() override {
    return fold.train.refine_everywhere(fold.train.at_its_speed(parameter)) && find_again();
  }

  bool find_again() {
    const std::optional<Fold> found = fold_next_to(fold.train, parameter);
    fold = found.value_or(fold);
    return found.has_value();
  }

  Fold fold;
  Scalar parameter;
};

} // namespace

MeasuredTrain refine(WaveTrain train, const double tolerance) {
  Speed speed(std::move(train), tolerance);
  // The caller sees the error.
  std::ignore = converge(speed, most_cycles);
  return {speed.train, speed.error};
}

std::optional<Fold> with_whole_error(const std::optional<Fold> &fold, const Scalar &parameter,
                                     const double tolerance) {
  if (!fold)
    return std::nullopt;
  FoldValue value(*fold, parameter, tolerance);
  if (!converge(value, most_cycles))
    return std::nullopt;
  value.fold.value.error = value.error;
  return value.fold;
}

} // namespace spirula
