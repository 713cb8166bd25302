#include "base/packs.h"
#include "numerics/linear/small_blocks.h"

#include <deal.II/lac/lapack_templates.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace spirula {

namespace {

using Count = dealii::types::blas_int;

/// Up to this many entries, b stays in the second cache without being copied.
constexpr std::size_t largest_small_factor = 40000;

/// BLAS sees the transposes.
void multiply(const Block &a, const Block &b, const Block &c, const bool subtracts) {
  const double factor = subtracts ? -1 : 1, kept = subtracts ? 1 : 0;
  const auto count = [](const std::size_t size) { return static_cast<Count>(size); };
  const Count m = count(a.rows), k = count(a.columns), n = count(b.columns);
  const Count lda = count(a.stride), ldb = count(b.stride), ldc = count(c.stride);
  if (m == 0 || k == 0 || n == 0)
    return;
  if (n == 1 && b.stride == 1 && b.rows >= pack_size)
    multiply_column(a, b.first, c, subtracts);
  else if (b.rows * b.columns <= largest_small_factor)
    multiply_small(a, b, c, subtracts);
  else
    dealii::gemm("N", "N", &n, &m, &k, &factor, b.first, &ldb, a.first, &lda, &kept, c.first, &ldc);
}

bool invert_by_lapack(const Block &block) {
  const auto n = static_cast<Count>(block.rows), stride = static_cast<Count>(block.stride);
  const Count work_size = 32 * n;
  std::vector<Count> pivots(n);
  std::vector<double> work(work_size);
  Count status = 0;
  dealii::getrf(&n, &n, block.first, &stride, pivots.data(), &status);
  if (status == 0)
    dealii::getri(&n, block.first, &stride, pivots.data(), work.data(), &work_size, &status);
  return status == 0;
}

} // namespace

void copy(const Block &from, const Block &to) {
  for (std::size_t row = 0; row < from.rows; ++row)
    std::copy_n(from[row], from.columns, to[row]);
}

void set_to_product(const Block &a, const Block &b, const Block &c) {
  multiply(a, b, c, /*subtracts=*/false);
}

void subtract_product(const Block &a, const Block &b, const Block &c) {
  multiply(a, b, c, /*subtracts=*/true);
}

bool invert_in_place(const Block &block) {
  if (!(block.rows <= largest_small_inverse ? invert_small(block) : invert_by_lapack(block)))
    return false;
  double trace = 0;
  for (std::size_t k = 0; k < block.rows; ++k)
    trace += block[k][k];
  return std::isfinite(trace);
}

} // namespace spirula
