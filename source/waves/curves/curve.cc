#include "waves/curves/curve.h"

namespace spirula {

namespace {

/// Steps, as shares of the parameters' sizes.
constexpr double first_size = 0.01, shortest_size = 2e-3, longest_size = 0.25;

Coordinates as_coordinates(const TwoValues &values) {
  return {values[0], values[1]};
}

struct LocusFamily : Family {
  LocusFamily(Locus &locus, const LocusPoint &point, const TwoValues &sizes, Context &context)
      : locus(locus), point(point), sizes(sizes), context(context) {}

  Coordinates coordinates() const override { return as_coordinates(point.values); }

  Coordinates scales() const override {
    return {longest_size * std::max(sizes[0], std::abs(point.values[0])),
            longest_size * std::max(sizes[1], std::abs(point.values[1]))};
  }

  Neighbour correct(const Step &step) const override {
    constexpr double shortest = shortest_size / longest_size;
    const Locus::State before = locus.state();
    auto next = std::make_shared<LocusFamily>(*this);
    try {
      const Coordinates across = std::abs(step.normal * step.scales);
      next->point =
          locus.next({step.prediction[0], step.prediction[1]}, across[0] >= across[1] ? 1 : 0);
    } catch (const NoResult &failure) {
      context.progress("  that step failed: {}", failure.what());
      return Neighbour::none(failure.what());
    }
    const double noise =
        ((as_coordinates(point.errors) + as_coordinates(next->point.errors)) / step.scales).sum() +
        shortest / 2;
    if (!step.is_met_by(next->coordinates(), noise)) {
      locus.restore(before);
      return Neighbour::none("The points found did not join up.");
    }
    Neighbour found{next};
    // A tiny step to a target would give a poor one.
    found.gives_secant = step.is_blind || step.size >= shortest;
    return found;
  }

  Locus &locus;
  LocusPoint point;
  TwoValues sizes;
  Context &context;
};

} // namespace

Curve::Curve(Locus &locus, const LocusPoint &first, const TwoValues &sizes, const double direction,
             Context &context)
    : Follower(std::make_shared<LocusFamily>(locus, first, sizes, context),
               Bearing::along_parameter(2, direction, first_size / longest_size),
               {"", 0, shortest_size / longest_size}) {}

const LocusPoint &Curve::point() const {
  return as<LocusFamily>().point;
}

std::vector<double> Curve::save() const {
  Follower ahead = *this;
  ahead.look_ahead();
  const auto &[values, errors, figure] = point();
  const auto &family = as<LocusFamily>();
  return {values[0],
          values[1],
          errors[0],
          errors[1],
          figure,
          family.sizes[0],
          family.sizes[1],
          ahead.bearing.heading[0],
          ahead.bearing.heading[1],
          longest_size * bearing.size,
          ahead.bearing.is_blind ? 0. : 1.};
}

Curve::Curve(Locus &locus, const std::vector<double> &saved, Context &context)
    : Curve(locus, {{saved.at(0), saved.at(1)}, {saved.at(2), saved.at(3)}, saved.at(4)},
            {saved.at(5), saved.at(6)}, std::copysign(1., saved.at(7)), context) {
  bearing.heading = {saved.at(7), saved.at(8)};
  bearing.size = saved.at(9) / longest_size;
  bearing.is_blind = saved.at(10) == 0;
}

} // namespace spirula
