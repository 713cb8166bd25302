// A deal.II program that computes a spiral, and then works with its fields.

#include <spirula/spirula.h>

#include <deal.II/base/mpi.h>

#include <iostream>

int main(int argc, char **argv) try {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const spirula::Spiral spiral({"Model/barkley/epsilon=0.04", "Mesh/Tolerance=1e-5"});

  double peak = 0;
  for (const auto &cell : spiral.dof_handler().active_cell_iterators())
    if (cell->is_locally_owned())
      peak = std::max(peak, spiral.solution()(cell->vertex_dof_index(0, /*species=*/1)));
  peak = dealii::Utilities::MPI::max(peak, MPI_COMM_WORLD);

  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::cout << "omega " << spiral.omega() << "\npeak of v " << peak << '\n';
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
