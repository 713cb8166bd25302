#include "model/reaction/function_table.h"

#include <cmath>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/reaction/function_table_simd.cc"
#include <hwy/foreach_target.h>
#include "base/simd.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace spirula::HWY_NAMESPACE {

/// Each round of unzipping moves one bit from a lane's number into its vector's.
HWY_INLINE void transpose([[maybe_unused]] Lanes (&square)[n_lanes]) {
#if HWY_TARGET != HWY_SCALAR
#pragma GCC unroll 3
  for (std::size_t width = 1; width < n_lanes; width *= 2) {
    Lanes unzipped[n_lanes];
    for (std::size_t k = 0; k < n_lanes / 2; ++k) {
      unzipped[k] = hn::ConcatEven(Tag(), square[2 * k + 1], square[2 * k]);
      unzipped[k + n_lanes / 2] = hn::ConcatOdd(Tag(), square[2 * k + 1], square[2 * k]);
    }
    for (std::size_t k = 0; k < n_lanes; ++k)
      square[k] = unzipped[k];
  }
#endif
}

/// Gathering instructions would take several times as long as these loads and shuffles.
void look_up_in(const FunctionTable &table, const std::size_t count, const double *arguments,
                double *HWY_RESTRICT rows, const std::size_t stride) {
  const std::size_t width = table.packs_per_knot * pack_size;
  const Lanes last = all(static_cast<double>(table.n_knots - 1)), density = all(1 / table.spacing);
  for (std::size_t k = 0; k < count; k += n_lanes) {
    const Lanes place = (load(arguments + k) - all(table.first_knot)) * density;
    const auto is_inside = hn::And(place >= all(0), place < last);
    const Lanes knot = hn::IfThenElseZero(is_inside, hn::Floor(place));
    double offsets[n_lanes], shares[n_lanes];
    store(knot * all(static_cast<double>(width)), offsets);
    store(hn::IfThenElse(is_inside, place - knot, all(NAN)), shares);
    const double *below[n_lanes];
    for (std::size_t lane = 0; lane < n_lanes; ++lane)
      below[lane] = table.values.from() + static_cast<int>(offsets[lane]);
    for (std::size_t first = 0; first < width; first += n_lanes) {
      Lanes square[n_lanes];
      for (std::size_t lane = 0; lane < n_lanes; ++lane) {
        const Lanes low = load(below[lane] + first), high = load(below[lane] + first + width);
        square[lane] = hn::MulAdd(all(shares[lane]), high - low, low);
      }
      transpose(square);
      for (std::size_t lane = 0; lane < n_lanes; ++lane)
        store(square[lane], rows + (first + lane) * stride + k);
    }
  }
}

} // namespace spirula::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spirula {

HWY_EXPORT(look_up_in);

void FunctionTable::look_up(const std::size_t count, const double *arguments, double *rows,
                            const std::size_t stride) const {
  HWY_DYNAMIC_DISPATCH(look_up_in)(*this, count, arguments, rows, stride);
}

} // namespace spirula
#endif
