#pragma once

// Products and inverses of blocks so small that BLAS and LAPACK would spend most of their time in
// copying them and in calling each other.

#include "numerics/linear/dense_blocks.h"

namespace spirula {

constexpr std::size_t largest_small_inverse = 64;

/// c = a b, or c -= a b.
void multiply_small(const Block &a, const Block &b, const Block &c, bool subtracts);

/// The same for one column x, of a pack or more.
void multiply_column(const Block &a, const double *x, const Block &c, bool subtracts);

/// False if a pivot is zero.
bool invert_small(const Block &block);

} // namespace spirula
