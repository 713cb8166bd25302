#include <spirula/geometry/box.h>

#include <deal.II/grid/grid_generator.h>

#include <fmt/core.h>

namespace spirula {

void Box::make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const {
  const Direction size = upper - lower;
  const double cell = std::max(std::min(size[0], size[1]) / 4, std::max(size[0], size[1]) / 200);
  const auto count = [cell](const double length) {
    return static_cast<unsigned int>(std::max(1., std::round(length / cell)));
  };
  dealii::GridGenerator::subdivided_hyper_rectangle(triangulation, {count(size[0]), count(size[1])},
                                                    lower, upper, /*colorize=*/true);
  for (const auto &face : triangulation.active_face_iterators())
    if (face->at_boundary()) {
      const bool open = anchor == Anchor::core || face->boundary_id() == 2;
      face->set_boundary_id(static_cast<unsigned int>(open ? Side::open : Side::wall));
    }
}

Point Box::nearest_inside(const Point &point) const {
  return {std::clamp(point[0], lower[0], upper[0]), std::clamp(point[1], lower[1], upper[1])};
}

std::string Box::describe() const {
  return fmt::format("box of {:.4g} x {:.4g} {}", upper[0] - lower[0], upper[1] - lower[1],
                     anchor == Anchor::core
                         ? "about the core"
                         : fmt::format("with the tip {:.4g} from the wall", reach()));
}

} // namespace spirula
