#include "discretization/domains/disk.h"

#include <deal.II/grid/grid_generator.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace spirula {

void Disk::make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const {
  static_assert(static_cast<int>(Side::open) == 0, "The generator gives the circle the id 0.");
  dealii::GridGenerator::hyper_ball_balanced(triangulation, Point(), radius);
}

Point Disk::nearest_inside(const Point &point) const {
  return point.norm() > radius ? point * (radius / point.norm()) : point;
}

std::string Disk::describe() const {
  return fmt::format("disk of radius {:.4g} about the {}", radius, name_of(anchor));
}

nlohmann::json Disk::record() const {
  return {{"shape", "disk"}, {"about", name_of(anchor)}, {"radius", radius}};
}

} // namespace spirula
