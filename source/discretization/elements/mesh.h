#pragma once

// deal.II's p4est triangulation, as Spirula uses it.

#include "discretization/elements/geometry.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/fe/mapping_q.h>

namespace spirula {

/// A distributed triangulation of a geometry, with its mapping.
class Mesh {
public:
  using Cell = dealii::Triangulation<2>::active_cell_iterator;

  /// The coarse mesh. A curved boundary is followed to the given degree.
  Mesh(MPI_Comm communicator, const Geometry &geometry, unsigned int degree);
  Mesh(const Mesh &other);
  Mesh &operator=(const Mesh &) = delete;

  /// Splits the owned cells that are flagged, and their neighbours as needed. Flags follow the
  /// order of owned_cells(). False if no rank flagged any.
  bool refine(const std::vector<bool> &flags);

  const std::vector<Cell> &owned_cells() const { return owned; }

  static bool may_be_curved(const Cell &cell) {
    return cell->at_boundary() || cell->manifold_id() != dealii::numbers::flat_manifold_id;
  }

  dealii::parallel::distributed::Triangulation<2> triangulation;
  const dealii::MappingQ<2> mapping;
  /// It is cheaper, and gives the same points in a straight cell.
  const dealii::MappingQ<2> straight_mapping{1};

private:
  void list_owned_cells();

  std::vector<Cell> owned;
};

} // namespace spirula
