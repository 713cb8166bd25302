#include "discretization/elements/mesh.h"

namespace spirula {

Mesh::Mesh(MPI_Comm communicator, const Geometry &geometry, const unsigned int degree)
    : triangulation(communicator), mapping(geometry.mapping_degree(degree)) {
  dealii::Triangulation<2> coarse;
  geometry.make_coarse_mesh(coarse);
  triangulation.copy_triangulation(coarse);
  list_owned_cells();
}

Mesh::Mesh(const Mesh &other)
    : triangulation(communicator_of(other.triangulation)), mapping(other.mapping.get_degree()) {
  triangulation.copy_triangulation(other.triangulation);
  for (const Cell &cell : other.owned)
    owned.emplace_back(triangulation.create_cell_iterator(cell->id()));
}

bool Mesh::refine(const std::vector<bool> &flags) {
  const auto n_flagged = static_cast<unsigned int>(std::count(flags.begin(), flags.end(), true));
  if (mpi::sum(n_flagged, communicator_of(triangulation)) == 0)
    return false;
  for (unsigned int k = 0; k < owned.size(); ++k)
    if (flags[k])
      owned[k]->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  list_owned_cells();
  return true;
}

void Mesh::list_owned_cells() {
  owned.clear();
  for (const Cell &cell : triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
      owned.push_back(cell);
}

} // namespace spirula
