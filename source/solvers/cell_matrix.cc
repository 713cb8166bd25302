#include <spirula/solvers/cell_matrix.h>

#include <deal.II/lac/lapack_templates.h>

namespace spirula {

CellMatrix::CellMatrix(const CellUnknowns &unknowns)
    : unknowns(unknowns), cell_size(unknowns.is_interior.size()),
      entries(unknowns.n_cells() * cell_size * cell_size) {}

void CellMatrix::vmult(Vector &result, const Vector &x) const {
  Vector source = x;
  unknowns.make_continuous(source);
  result = 0;
  Matrix from(1, cell_size), to(1, cell_size);
  for (unsigned int cell = 0; cell < unknowns.n_cells(); ++cell) {
    unknowns.read(cell, source, from);
    to = 0;
    add_product(1, of(cell), &from(0, 0), &to(0, 0), cell_size, cell_size, 1);
    unknowns.add(cell, to, result);
  }
  unknowns.finish(result);
}

void CellMatrix::transpose() {
  for (unsigned int cell = 0; cell < unknowns.n_cells(); ++cell)
    for (std::size_t i = 0; i < cell_size; ++i)
      for (std::size_t j = 0; j < i; ++j)
        std::swap(of(cell)[i * cell_size + j], of(cell)[j * cell_size + i]);
}

void add_product(const double factor, const double *a, const double *b, double *c,
                 const std::size_t rows, const std::size_t inner, const std::size_t columns) {
  // BLAS sees the transposes.
  using Count = dealii::types::blas_int;
  const auto m = static_cast<Count>(rows), k = static_cast<Count>(inner),
             n = static_cast<Count>(columns);
  const double one = 1;
  if (n == 1)
    dealii::gemv("T", &k, &m, &factor, a, &k, b, &n, &one, c, &n);
  else
    dealii::gemm("N", "N", &n, &m, &k, &factor, b, &n, a, &k, &one, c, &n);
}

bool invert_in_place(double *block, const std::size_t size) {
  using Count = dealii::types::blas_int;
  const auto n = static_cast<Count>(size);
  std::vector<Count> pivots(size);
  std::vector<double> work(size);
  Count status = 0;
  dealii::getrf(&n, &n, block, &n, pivots.data(), &status);
  if (status == 0)
    dealii::getri(&n, block, &n, pivots.data(), work.data(), &n, &status);
  return status == 0;
}

} // namespace spirula
