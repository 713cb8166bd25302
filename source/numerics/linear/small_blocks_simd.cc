#include "numerics/linear/small_blocks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numerics/linear/small_blocks_simd.cc"
#include <hwy/foreach_target.h>
#include "base/simd.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace spirula::HWY_NAMESPACE {

/// The sums for this many rows and vectors of a product fill most of the registers.
constexpr std::size_t tile_rows = 4, tile_vectors = HWY_TARGET <= HWY_AVX3 ? 4 : 3;

/// The rows of b are whole vectors. Those of c may end within the last one.
template <std::size_t n_rows, std::size_t n_vectors>
HWY_INLINE void multiply_tile(const Block &a, const Block &b, const Block &c,
                              const bool subtracts) {
  Lanes sums[n_rows][n_vectors], row[n_vectors];
  for (auto &line : sums)
    for (Lanes &sum : line)
      sum = all(0);
  for (std::size_t k = 0; k < a.columns; ++k) {
    for (std::size_t j = 0; j < n_vectors; ++j)
      row[j] = load(b[k] + j * n_lanes);
    for (std::size_t i = 0; i < n_rows; ++i)
      for (std::size_t j = 0; j < n_vectors; ++j)
        sums[i][j] = hn::MulAdd(all(a[i][k]), row[j], sums[i][j]);
  }
  const std::size_t n_last = c.columns - (n_vectors - 1) * n_lanes;
  for (std::size_t i = 0; i < n_rows; ++i)
    for (std::size_t j = 0; j < n_vectors; ++j) {
      double *target = c[i] + j * n_lanes, last[n_lanes];
      if (j + 1 < n_vectors || n_last == n_lanes) {
        store(subtracts ? load(target) - sums[i][j] : sums[i][j], target);
        continue;
      }
      store(sums[i][j], last);
      for (std::size_t lane = 0; lane + 1 < n_lanes; ++lane)
        if (lane < n_last)
          target[lane] = subtracts ? target[lane] - last[lane] : last[lane];
    }
}

/// A copy with zeros up to this width. Not every machine can load a part of a vector quickly.
HWY_INLINE Block padded(const Block &block, const std::size_t width) {
  static thread_local std::vector<double> entries;
  entries.assign(block.rows * width, 0.);
  const Block copy(entries.data(), block.rows, width);
  for (std::size_t row = 0; row < block.rows; ++row)
    for (std::size_t column = 0; column < width; ++column)
      if (column < block.columns)
        copy[row][column] = block[row][column];
  return copy;
}

/// For a b that is no wider than a tile.
template <std::size_t n_vectors = 1>
HWY_INLINE void multiply_strip(const Block &a, const Block &b, const Block &c,
                               const bool subtracts) {
  if constexpr (n_vectors < tile_vectors)
    if (b.columns > n_vectors * n_lanes)
      return multiply_strip<n_vectors + 1>(a, b, c, subtracts);
  const Block whole = b.columns % n_lanes == 0 ? b : padded(b, n_vectors * n_lanes);
  const auto from = [](const Block &block, const std::size_t row) {
    return block.part(row, 0, block.rows - row, block.columns);
  };
  std::size_t i = 0;
  for (; i + tile_rows <= a.rows; i += tile_rows)
    multiply_tile<tile_rows, n_vectors>(from(a, i), whole, from(c, i), subtracts);
  for (; i < a.rows; ++i)
    multiply_tile<1, n_vectors>(from(a, i), whole, from(c, i), subtracts);
}

void multiply_small(const Block &a, const Block &b, const Block &c, const bool subtracts) {
  constexpr std::size_t width = tile_vectors * n_lanes;
  for (std::size_t j = 0; j < b.columns; j += width) {
    const std::size_t count = std::min(width, b.columns - j);
    multiply_strip(a, b.part(0, j, b.rows, count), c.part(0, j, c.rows, count), subtracts);
  }
}

/// The last vector of a row overlaps the one before, and `tail` is zero where it does.
template <std::size_t n_rows>
HWY_INLINE void multiply_rows(const Block &a, const std::size_t first, const double *x,
                              const Lanes tail, const Block &c, const bool subtracts) {
  Lanes sums[n_rows];
  for (std::size_t i = 0; i < n_rows; ++i)
    sums[i] = load(a[first + i] + a.columns - n_lanes) * tail;
  for (std::size_t k = 0; k + n_lanes < a.columns; k += n_lanes)
    for (std::size_t i = 0; i < n_rows; ++i)
      sums[i] = hn::MulAdd(load(a[first + i] + k), load(x + k), sums[i]);
  for (std::size_t i = 0; i < n_rows; ++i) {
    const double sum = hn::GetLane(hn::SumOfLanes(Tag(), sums[i]));
    *c[first + i] = subtracts ? *c[first + i] - sum : sum;
  }
}

void multiply_column(const Block &a, const double *x, const Block &c, const bool subtracts) {
  const std::size_t overlap = (n_lanes - a.columns % n_lanes) % n_lanes;
  const Lanes tail = hn::IfThenZeroElse(hn::FirstN(Tag(), overlap), load(x + a.columns - n_lanes));
  std::size_t i = 0;
  for (; i + tile_rows <= a.rows; i += tile_rows)
    multiply_rows<tile_rows>(a, i, x, tail, c, subtracts);
  for (; i < a.rows; ++i)
    multiply_rows<1>(a, i, x, tail, c, subtracts);
}

/// Gauss-Jordan elimination with partial pivoting, on a copy whose rows are whole packs.
template <std::size_t width = pack_size>
HWY_INLINE bool invert_padded(const Block &block) {
  if constexpr (width < largest_small_inverse)
    if (block.rows > width)
      return invert_padded<width + pack_size>(block);
  const std::size_t n = block.rows;
  HWY_ALIGN_MAX double rows[width][width] = {};
  std::array<std::size_t, width> pivots{};
  for (std::size_t i = 0; i < n; ++i)
    std::copy_n(block[i], n, rows[i]);
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t &pivot = pivots[k] = k;
    double largest = 0;
    for (std::size_t i = k; i < n; ++i)
      if (std::abs(rows[i][k]) > largest) {
        largest = std::abs(rows[i][k]);
        pivot = i;
      }
    if (largest == 0)
      return false;
    // The pivot's column gives way to a column of the identity.
    Lanes scaled[width / n_lanes];
    hn::Mask<Tag> is_in_column[width / n_lanes];
    const Lanes reciprocal = all(1 / rows[pivot][k]);
    for (std::size_t j = 0; j < width; j += n_lanes) {
      is_in_column[j / n_lanes] =
          hn::Iota(Tag(), static_cast<double>(j)) == all(static_cast<double>(k));
      scaled[j / n_lanes] =
          reciprocal * hn::IfThenElse(is_in_column[j / n_lanes], all(1), load(rows[pivot] + j));
      store(load(rows[k] + j), rows[pivot] + j);
    }
    for (std::size_t i = 0; i < n; ++i) {
      const Lanes factor = all(rows[i][k]);
      for (std::size_t j = 0; j < width; j += n_lanes)
        store(hn::NegMulAdd(factor, scaled[j / n_lanes],
                            hn::IfThenZeroElse(is_in_column[j / n_lanes], load(rows[i] + j))),
              rows[i] + j);
    }
    for (std::size_t j = 0; j < width; j += n_lanes)
      store(scaled[j / n_lanes], rows[k] + j);
  }
  for (std::size_t k = n; k-- > 0;)
    for (std::size_t i = 0; i < n && pivots[k] != k; ++i)
      std::swap(rows[i][k], rows[i][pivots[k]]);
  for (std::size_t i = 0; i < n; ++i)
    std::copy_n(rows[i], n, block[i]);
  return true;
}

bool invert_small(const Block &block) {
  return invert_padded(block);
}

} // namespace spirula::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spirula {

HWY_EXPORT(multiply_small);
HWY_EXPORT(multiply_column);
HWY_EXPORT(invert_small);

void multiply_column(const Block &a, const double *x, const Block &c, const bool subtracts) {
  HWY_DYNAMIC_DISPATCH(multiply_column)(a, x, c, subtracts);
}

void multiply_small(const Block &a, const Block &b, const Block &c, const bool subtracts) {
  HWY_DYNAMIC_DISPATCH(multiply_small)(a, b, c, subtracts);
}

bool invert_small(const Block &block) {
  return HWY_DYNAMIC_DISPATCH(invert_small)(block);
}

} // namespace spirula
#endif
