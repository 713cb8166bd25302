#include "discretization/sheet/square_laplacian.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "discretization/sheet/square_laplacian_simd.cc"
#include <hwy/foreach_target.h>
#include "base/simd.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace spirula::HWY_NAMESPACE {

/// One cell in each lane.
void add_on_squares(const SquareLaplacian &laplacian, const double *HWY_RESTRICT values,
                    const double diffusion, double *HWY_RESTRICT sums) {
  constexpr std::size_t n = SquareLaplacian::n_in_line, n_nodes = n * n;
  const double *HWY_RESTRICT stiffness = laplacian.stiffness.data();
  double factors[n_nodes];
  for (std::size_t k = 0; k < n_nodes; ++k)
    factors[k] = -diffusion * laplacian.weights[k / n] * laplacian.weights[k % n];
  HWY_ALIGN_MAX double nodal[n_nodes][n_lanes], products[n_nodes][n_lanes];
  for (std::size_t first = 0; first < laplacian.places.size(); first += n_lanes * n_nodes) {
    const unsigned int *places = &laplacian.places[first];
    for (std::size_t lane = 0; lane < n_lanes; ++lane)
#pragma GCC unroll 25
      for (std::size_t k = 0; k < n_nodes; ++k)
        nodal[k][lane] = values[places[lane * n_nodes + k]];
    for (std::size_t j = 0; j < n; ++j)
#pragma GCC unroll 5
      for (std::size_t i = 0; i < n; ++i) {
        Lanes along_x = all(0), along_y = all(0);
#pragma GCC unroll 5
        for (std::size_t k = 0; k < n; ++k) {
          along_x = hn::MulAdd(all(stiffness[i * n + k]), load(nodal[j * n + k]), along_x);
          along_y = hn::MulAdd(all(stiffness[j * n + k]), load(nodal[k * n + i]), along_y);
        }
        store(all(factors[j * n + i]) * (along_x + along_y), products[j * n + i]);
      }
    for (std::size_t lane = 0; lane < n_lanes; ++lane)
#pragma GCC unroll 25
      for (std::size_t k = 0; k < n_nodes; ++k)
        sums[places[lane * n_nodes + k]] += products[k][lane];
  }
}

} // namespace spirula::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spirula {

HWY_EXPORT(add_on_squares);

void SquareLaplacian::add_product(const double *values, const double diffusion,
                                  double *sums) const {
  HWY_DYNAMIC_DISPATCH(add_on_squares)(*this, values, diffusion, sums);
}

} // namespace spirula
#endif
