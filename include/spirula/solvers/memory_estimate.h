#pragma once

// The memory that a linear solve takes, from the sizes alone.

#include <vector>

namespace spirula {

/// For a matrix on quadrilaterals, with its factors and the Krylov vectors.
double bytes_to_solve(double n_cells, unsigned int degree, unsigned int n_species);

/// The same, given which of a cell's unknowns are in its interior.
double bytes_to_solve(double n_cells, const std::vector<bool> &is_interior);

} // namespace spirula
