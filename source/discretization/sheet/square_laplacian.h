#pragma once

// The innermost loop of diffusion on a sheet. On squares of any size the stiffness matrix is
// K = W ⊗ S + S ⊗ W, with a line's weights W and stiffness S. That takes half the work of a
// general cell.

#include <array>
#include <cstddef>
#include <vector>

namespace spirula {

struct SquareLaplacian {
  static constexpr std::size_t n_in_line = 5, n_nodes = n_in_line * n_in_line;

  /// sums -= diffusion K values
  void add_product(const double *values, double diffusion, double *sums) const;

  std::array<double, n_in_line> weights{};
  /// W⁻¹S, row by row.
  std::array<double, n_nodes> stiffness{};
  /// For each cell and node, an index into the values. The cells fill whole packs.
  std::vector<unsigned int> places;
};

} // namespace spirula
