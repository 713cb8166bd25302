#pragma once

// The matrix format of all finite element operators, and the dense kernels for it.

#include <spirula/solvers/cell_unknowns.h>

namespace spirula {

/// A distributed matrix, held as the dense matrices of its cells. That needs no sparsity pattern
/// and no communication to assemble, and less memory at high degree. Rows and columns of hanging
/// nodes are zero.
class CellMatrix {
public:
  /// The unknowns outlive the matrix.
  explicit CellMatrix(const CellUnknowns &unknowns);

  /// A cell's entries, row by row.
  double *of(const unsigned int cell) { return &entries[cell * cell_size * cell_size]; }
  const double *of(const unsigned int cell) const { return &entries[cell * cell_size * cell_size]; }

  void vmult(Vector &result, const Vector &x) const;
  void transpose();

  const CellUnknowns &unknowns;
  const std::size_t cell_size;

private:
  std::vector<double> entries;
};

/// c += factor a b, for row-major blocks: a has the given rows and inner columns.
void add_product(double factor, const double *a, const double *b, double *c, std::size_t rows,
                 std::size_t inner, std::size_t columns);

/// False if the square block is singular.
bool invert_in_place(double *block, std::size_t size);

} // namespace spirula
