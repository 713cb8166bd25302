#pragma once

#include <spirula/geometry/geometry.h>

namespace spirula {

/// A periodic interval of the x axis, for waves in one dimension. Its one shape coefficient
/// stretches it about the origin, so that the wavelength can be an unknown.
class Ring : public Geometry {
public:
  Ring(const double begin, const double end)
      : Geometry(Kind::ring, Anchor::tip), begin(begin), end(end) {}

  void make_coarse_mesh(dealii::Triangulation<2, 2> & /*triangulation*/) const override {
    throw std::logic_error("A ring has no mesh in two dimensions.");
  }

  Point nearest_inside(const Point &point) const override {
    return {point[0] - reach() * std::floor((point[0] - begin) / reach()), 0};
  }

  double reach() const override { return end - begin; }
  std::string describe() const override { return "periodic line"; }

  Metric metric(const Point & /*point*/, const Placement &placement) const override {
    Metric metric;
    metric.area = placement.shape[0];
    metric.diffusion[0][0] = 1 / metric.area;
    metric.velocity[0] = placement.frame.velocity[0];
    return metric;
  }

  Point to_plane(const Point &point, const Placement &placement) const override {
    return {placement.shape[0] * point[0], point[1]};
  }

  const double begin, end;
};

} // namespace spirula
