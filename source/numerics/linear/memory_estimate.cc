#include "numerics/linear/memory_estimate.h"

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

/// For each cell, in numbers of 8 bytes, from the counts of its unknowns.
double factors_for(const double n_cells, const double interior, const double edge,
                   const SolverSettings &settings) {
  // Nested dissection fills in like N log N. The factors are measured: see doc/performance.md.
  const double fill = 0.62 * edge * edge * std::log2(n_cells + 1);
  // A sparse solver holds each entry of the edges' matrix with its indices, and so does this side.
  const bool is_sparse = settings.preconditioner != SolverSettings::Preconditioner::automatic;
  return interior * (interior + 2 * edge) + (is_sparse ? 0.8 * fill + 3 * edge * edge : fill);
}

/// The counts are those of one species.
double bytes_for(const double n_cells, const double interior, const double edge,
                 const double n_species, const double n_leading, const SolverSettings &settings) {
  // An inverse that is not exact takes more Krylov vectors.
  const double n_vectors = n_leading < n_species ? 100 : 20;
  // At each quadrature point: the metric, the upwinding, and a few couplings for each species.
  const double coefficients = 1.4 * (interior + edge) * (14 + 3 * n_species);
  return 8 * n_cells *
         (factors_for(n_cells, n_leading * interior, n_leading * edge, settings) +
          (n_species - n_leading) * factors_for(n_cells, interior, edge, settings) +
          n_vectors * n_species * (interior + edge / 2) + coefficients);
}

} // namespace

double bytes_to_solve(const double n_cells, const unsigned int degree, const unsigned int n_species,
                      const unsigned int n_leading, const SolverSettings &settings) {
  return bytes_for(n_cells, (degree - 1) * (degree - 1), 4 * degree, n_species, n_leading,
                   settings);
}

double bytes_to_solve(const CellUnknowns &unknowns, const unsigned int n_leading,
                      const SolverSettings &settings) {
  const std::vector<bool> &is_interior = unknowns.is_interior;
  const auto per_species = [&](const bool interior) {
    return static_cast<double>(std::count(is_interior.begin(), is_interior.end(), interior)) /
           unknowns.n_species;
  };
  return bytes_for(mpi::sum(unknowns.n_cells(), unknowns.communicator()), per_species(true),
                   per_species(false), unknowns.n_species, n_leading, settings);
}

} // namespace spirula
