#include "numerics/linear/dense_blocks.h"

#include "support.h"

#include <random>

namespace spirula::test {

namespace {

Matrix random_matrix(const std::size_t rows, const std::size_t columns, std::mt19937 &random) {
  Matrix matrix(rows, columns);
  std::generate_n(&matrix(0, 0), rows * columns,
                  [&] { return std::normal_distribution<double>()(random); });
  return matrix;
}

Block block_of(Matrix &matrix) {
  return {&matrix(0, 0), matrix.m(), matrix.n()};
}

TEST_P(Vectors, AProductOfBlocksIsDealIIsAndLeavesTheirNeighboursAlone) {
  std::mt19937 random(5);
  std::uniform_int_distribution<std::size_t> size(1, 45);
  for (unsigned int trial = 0; trial < 100; ++trial) {
    const std::size_t m = size(random), k = size(random), n = trial % 3 == 0 ? 1 : size(random);
    Matrix a = random_matrix(m, k, random), b = random_matrix(k, n, random), product(m, n);
    Matrix whole = random_matrix(m + 2, n + 3, random), expected = whole;
    a.mmult(product, b);
    expected.add(product, -1, 1, 1);
    subtract_product(block_of(a), block_of(b), block_of(whole).part(1, 1, m, n));
    expected.add(-1, whole);
    EXPECT_LT(expected.frobenius_norm(), 1e-12) << m << " " << k << " " << n;
  }
}

TEST_P(Vectors, AnInverseOfAnySizeGivesTheIdentity) {
  std::mt19937 random(6);
  for (std::size_t n = 2; n < 70; ++n) {
    Matrix matrix = random_matrix(n, n, random), product(n, n);
    // This takes pivoting.
    for (std::size_t k = 0; k < n; ++k)
      matrix(k, k) = 0;
    Matrix inverse = matrix;
    ASSERT_TRUE(invert_in_place(block_of(inverse))) << n;
    inverse.mmult(product, matrix);
    product.diagadd(-1);
    EXPECT_LT(product.frobenius_norm(), 1e-9) << n;
    std::fill_n(&matrix(1, 0), n, 0.);
    EXPECT_FALSE(invert_in_place(block_of(matrix))) << n;
  }
}

} // namespace

} // namespace spirula::test
