#pragma once

// A disk about the centre of rotation or about the tip. It is the simplest domain, and the one to
// copy for a new one.

#include "discretization/domains/rigid_domain.h"

namespace spirula {

class Disk : public RigidDomain {
public:
  Disk(const double radius, const Anchor anchor, const Size size = Size::given)
      : RigidDomain(anchor, size), radius(radius) {}

  void make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const override;
  unsigned int mapping_degree(unsigned int degree) const override { return std::max(degree, 2U); }
  Point nearest_inside(const Point &point) const override;
  double reach() const override { return radius; }
  std::string describe() const override;
  nlohmann::json record() const override;

  const double radius;
};

} // namespace spirula
