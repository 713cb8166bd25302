#pragma once

// Eliminates the cells' interiors, and hands their edges to a sparse solver.

#include <spirula/solvers/cell_matrix.h>
#include <spirula/solvers/preconditioner.h>

#include <optional>

namespace spirula {

/// The inverse of a CellMatrix by static condensation. Dense kernels eliminate each cell's
/// interior, and leave the sparse solver less than half of the entries at degree 4.
class Condensation {
public:
  explicit Condensation(const SolverSettings &settings);

  /// All matrices have the same unknowns. False, on all ranks, if this one is singular.
  bool factorize(const CellMatrix &matrix);

  /// Overwrites each right-hand side with its solution.
  void solve(const dealii::ArrayView<Vector> &vectors);

  bool is_exact() const { return on_edges->is_exact(); }

private:
  /// With I for a cell's interior and E for its edges, these are A_II⁻¹, A_EI and A_II⁻¹ A_IE.
  std::array<double *, 3> blocks_of(unsigned int cell);

  bool eliminate_interior(unsigned int cell, const CellMatrix &matrix, Matrix &complement);
  std::vector<Vector> reduce(const dealii::ArrayView<Vector> &vectors);
  void recover(std::vector<Vector> &edge_solutions, const dealii::ArrayView<Vector> &vectors);

  std::unique_ptr<Preconditioner> on_edges;
  const CellUnknowns *unknowns = nullptr;
  std::size_t n_interior = 0, n_edge = 0;
  std::vector<double> blocks, work;
  std::optional<SplitMatrix> edge_matrix;
};

} // namespace spirula
