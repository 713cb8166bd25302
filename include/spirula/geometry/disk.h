#pragma once

#include <spirula/geometry/geometry.h>

namespace spirula {

/// A disk about the origin.
class Disk : public Geometry {
public:
  Disk(const double radius, const Anchor anchor) : Geometry(Kind::disk, anchor), radius(radius) {}

  void make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const override;
  Point nearest_inside(const Point &point) const override;
  double reach() const override { return radius; }
  std::string describe() const override;

  const double radius;
};

} // namespace spirula
