#include "discretization/domains/tiled_disk.h"

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace spirula {

void TiledDisk::make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const {
  static_assert(static_cast<int>(Side::open) == 0, "A new boundary has the id 0.");
  const auto in_radius = static_cast<unsigned int>(radius / tile) + 1;
  dealii::Triangulation<2> square;
  dealii::GridGenerator::subdivided_hyper_cube(square, 2 * in_radius, -tile * in_radius,
                                               tile * in_radius);
  std::set<dealii::Triangulation<2>::active_cell_iterator> outside;
  for (const auto &cell : square.active_cell_iterators())
    if (std::hypot(std::abs(cell->center()[0]) - tile / 2, std::abs(cell->center()[1]) - tile / 2) >
        radius)
      outside.insert(cell);
  dealii::GridGenerator::create_triangulation_with_removed_cells(square, outside, triangulation);
}

std::string TiledDisk::describe() const {
  return fmt::format("disk of radius {:.4g} in tiles of {:.3g}", radius, tile);
}

nlohmann::json TiledDisk::record() const {
  return {{"shape", "tiled disk"}, {"radius", radius}, {"tile", tile}};
}

} // namespace spirula
