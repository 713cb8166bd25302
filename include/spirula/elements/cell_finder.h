#pragma once

// From points to the cells that hold them.

#include <spirula/elements/mesh.h>
#include <spirula/elements/space.h>

#include <deal.II/numerics/rtree.h>

namespace spirula {

/// Finds many points among the owned cells of a mesh, with one batch of inverse maps for each cell.
class CellFinder {
public:
  explicit CellFinder(const Mesh &mesh);

  std::vector<Space::Location> locate(const std::vector<Point> &points) const;

private:
  using Entry = std::pair<dealii::BoundingBox<2>, unsigned int>;

  const Mesh &mesh;
  dealii::RTree<Entry> tree;
};

} // namespace spirula
