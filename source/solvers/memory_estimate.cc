#include <spirula/solvers/memory_estimate.h>

#include <algorithm>
#include <cmath>

namespace spirula {

namespace {

/// From the counts of a cell's unknowns. The terms are for each cell, in numbers of 8 bytes.
double bytes_for(const double n_cells, const double interior, const double edge) {
  const double cell_matrix = (interior + edge) * (interior + edge);
  const double condensation = interior * (interior + 2 * edge);
  // Each entry is held with its indices, here and in the sparse solver.
  const double edge_matrix = 3 * edge * edge;
  // Nested dissection fills in like N log N. The factor is measured: see doc/performance.md.
  const double factors = 0.5 * edge * edge * std::log2(n_cells + 1);
  constexpr double n_vectors = 40;
  const double vectors = n_vectors * (interior + edge / 2);
  return 8 * n_cells * (cell_matrix + condensation + edge_matrix + factors + vectors);
}

} // namespace

double bytes_to_solve(const double n_cells, const unsigned int degree,
                      const unsigned int n_species) {
  return bytes_for(n_cells, n_species * (degree - 1) * (degree - 1), n_species * 4 * degree);
}

double bytes_to_solve(const double n_cells, const std::vector<bool> &is_interior) {
  const auto interior =
      static_cast<double>(std::count(is_interior.begin(), is_interior.end(), true));
  return bytes_for(n_cells, interior, static_cast<double>(is_interior.size()) - interior);
}

} // namespace spirula
