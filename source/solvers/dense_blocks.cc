#include <spirula/solvers/dense_blocks.h>

#include <deal.II/lac/lapack_templates.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace spirula {

namespace {

using Count = dealii::types::blas_int;

/// c = factor a b + kept c. BLAS sees the transposes.
void multiply(const double factor, const Block &a, const Block &b, const double kept,
              const Block &c) {
  const auto count = [](const std::size_t size) { return static_cast<Count>(size); };
  const Count m = count(a.rows), k = count(a.columns), n = count(b.columns);
  const Count lda = count(a.stride), ldb = count(b.stride), ldc = count(c.stride);
  if (m == 0 || k == 0 || n == 0)
    return;
  if (n == 1)
    dealii::gemv("T", &k, &m, &factor, a.first, &lda, b.first, &ldb, &kept, c.first, &ldc);
  else
    dealii::gemm("N", "N", &n, &m, &k, &factor, b.first, &ldb, a.first, &lda, &kept, c.first, &ldc);
}

} // namespace

void copy(const Block &from, const Block &to) {
  for (std::size_t row = 0; row < from.rows; ++row)
    std::copy_n(from[row], from.columns, to[row]);
}

void set_to_product(const Block &a, const Block &b, const Block &c) {
  multiply(1, a, b, 0, c);
}

void subtract_product(const Block &a, const Block &b, const Block &c) {
  multiply(-1, a, b, 1, c);
}

bool invert_in_place(const Block &block) {
  const auto n = static_cast<Count>(block.rows), stride = static_cast<Count>(block.stride);
  const Count work_size = 32 * n;
  std::vector<Count> pivots(n);
  std::vector<double> work(work_size);
  Count status = 0;
  dealii::getrf(&n, &n, block.first, &stride, pivots.data(), &status);
  if (status == 0)
    dealii::getri(&n, block.first, &stride, pivots.data(), work.data(), &work_size, &status);
  double trace = 0;
  for (std::size_t k = 0; k < block.rows; ++k)
    trace += block[k][k];
  return status == 0 && std::isfinite(trace);
}

} // namespace spirula
