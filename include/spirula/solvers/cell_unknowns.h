#pragma once

// All that the solvers know of a mesh: which unknowns each cell has.

#include <spirula/base/context.h>
#include <spirula/base/types.h>

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/sparsity_pattern.h>

namespace spirula {

struct Skeleton;

/// Which unknowns belong to each of this rank's cells. Indices are the partitioner's local ones,
/// ghosts included.
class CellUnknowns {
public:
  using Indices = std::vector<dealii::types::global_dof_index>;

  MPI_Comm communicator() const { return partitioner->get_mpi_communicator(); }
  unsigned int n_unknowns() const { return partitioner->size(); }
  unsigned int n_cells() const { return cell_dofs.size(); }
  const Indices &dofs(const unsigned int cell) const { return cell_dofs[cell]; }
  Vector make_vector() const { return Vector(partitioner); }

  /// The vector's ghost values must be current.
  void read(unsigned int cell, const Vector &fields, Matrix &values) const;
  /// Sets the owned entries.
  void write(unsigned int cell, const Matrix &values, Vector &fields) const;
  void add(unsigned int cell, const Matrix &values, Vector &sums) const;

  /// Completes sums of cell integrals across hanging nodes and ranks. Collective.
  void finish(Vector &sums) const;

  /// Sets the values at hanging nodes, and updates the ghost values. Collective.
  void make_continuous(Vector &fields) const;

  /// Made on first use, which is collective.
  const Skeleton &skeleton() const;

  std::shared_ptr<Context> context;
  std::shared_ptr<const Partitioner> partitioner;
  /// False for the wave in one dimension, which each rank has for itself.
  bool is_shared = true;
  std::vector<Indices> cell_dofs;
  dealii::AffineConstraints<double> hanging_nodes;
  /// For each place in a cell's list, whether that unknown belongs to the cell alone.
  std::vector<bool> is_interior;

private:
  mutable std::shared_ptr<const Skeleton> cached_skeleton;
};

/// The unknowns on the cells' edges, with a numbering of their own.
struct Skeleton : CellUnknowns {
  explicit Skeleton(const CellUnknowns &all);

  /// Places in the lists of all of a cell's unknowns.
  std::vector<unsigned int> interior_places, edge_places;
  /// For each owned unknown, its index among all.
  std::vector<unsigned int> origins;
  dealii::SparsityPattern pattern;
};

} // namespace spirula
