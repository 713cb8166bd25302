#pragma once

#include <spirula/geometry/geometry.h>

namespace spirula {

/// A rectangle. About the tip, the arm crosses its lower side and the others are walls.
class Box : public Geometry {
public:
  Box(const Point &lower, const Point &upper, const Anchor anchor)
      : Geometry(Kind::box, anchor), lower(lower), upper(upper) {}

  void make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const override;
  Point nearest_inside(const Point &point) const override;
  double reach() const override { return -lower[1]; }
  std::string describe() const override;

  const Point lower, upper;
};

} // namespace spirula
