#pragma once

// A periodic interval of the x axis, for waves in one dimension, with the front at the origin. Its
// one shape coefficient stretches it about there, so that the wavelength can be an unknown.

#include "discretization/frozen/domain.h"

namespace spirula {

class Ring : public FrozenGeometry {
public:
  Ring(const double begin, const double end) : begin(begin), end(end) {}

  void make_coarse_mesh(dealii::Triangulation<2, 2> & /*triangulation*/) const override {
    throw std::logic_error("A ring has no mesh in two dimensions.");
  }

  Point nearest_inside(const Point &point) const override {
    return {point[0] - reach() * std::floor((point[0] - begin) / reach()), 0};
  }

  double reach() const override { return end - begin; }

  Metric metric(const Point & /*point*/, const Placement &placement) const override {
    Metric metric;
    metric.area = placement.shape[0];
    metric.diffusion[0][0] = 1 / metric.area;
    metric.velocity[0] = placement.frame.velocity[0];
    return metric;
  }

  bool is_mapped() const override { return true; }

  Point to_plane(const Point &point, const Placement &placement) const override {
    return {placement.shape[0] * point[0], point[1]};
  }

  std::vector<Scalar> unknowns() const override { return {Scalar::velocity(0)}; }

  /// The front is pinned at the tip's level, whatever the closure says. A weak wave that hardly
  /// reaches that stays as close as it can to where it is.
  std::vector<Condition> phase_conditions(const Wave &wave, const Closure &closure) const override;

  const double begin, end;
};

/// The lowest and the highest value of a species on a ring.
std::pair<double, double> extremes_of(const Wave &wave, unsigned int species);

/// A space on the ring with these cell ends. It is so small that each rank has one of its own.
std::shared_ptr<const Space> make_ring_space(const std::shared_ptr<Context> &context,
                                             const std::vector<double> &ends, unsigned int degree,
                                             unsigned int n_species);

} // namespace spirula
