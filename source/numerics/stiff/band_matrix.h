#pragma once

// A banded matrix and its factors, by LAPACK.

#include <deal.II/lac/lapack_support.h>

#include <vector>

namespace spirula {

class BandMatrix {
public:
  /// All zeros. No entry may lie further than `reach` from the diagonal.
  void clear(std::size_t size, std::size_t reach);
  double &operator()(const std::size_t row, const std::size_t column) {
    return entries[column * height + 2 * band + row - column];
  }

  /// False if it is singular.
  bool factorize();
  /// Overwrites a right-hand side with its solution.
  void solve(double *vector) const;

private:
  using Count = dealii::types::blas_int;

  Count n = 0, band = 0, height = 0;
  std::vector<double> entries;
  std::vector<Count> pivots;
};

} // namespace spirula
