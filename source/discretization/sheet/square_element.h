#pragma once

// The one element of a sheet: a square with five Gauss-Lobatto nodes along each side.

#include "base/types.h"
#include "discretization/sheet/square_laplacian.h"

namespace spirula {

/// A cell's values are those of one species at its nodes, row by row.
class SquareElement {
public:
  /// A higher one gains little at a front that is barely resolved, and makes diffusion stiffer.
  static constexpr unsigned int degree = SquareLaplacian::n_in_line - 1, n_in_line = degree + 1,
                                n_nodes = n_in_line * n_in_line;
  using Line = std::array<double, n_in_line>;
  using LineMap = std::array<Line, n_in_line>;

  static const SquareElement &get();

  /// Node k of a cell, in the unit square.
  Point node(const unsigned int k) const { return {nodes[k % n_in_line], nodes[k / n_in_line]}; }
  Line shapes_at(double x) const;
  static double value(const double *values, const Line &in_x, const Line &in_y);

  /// The root mean square of the highest Legendre modes.
  double roughness(const double *values) const;

  /// A child's values from its parent's. Children count as in p4est.
  void split(const double *parent, unsigned int number, double *child) const;
  /// Adds a child's share in its parent's values.
  void merge(const double *child, unsigned int number, double *parent) const;

  Line nodes{}, weights{};
  /// Without any cells.
  SquareLaplacian laplacian;
  /// From a line's values to those of its first and second half.
  std::array<LineMap, 2> to_half{};
  /// The largest eigenvalue of -Δ on unit squares.
  double stiffest_mode = 0;

private:
  SquareElement();

  std::array<LineMap, 2> from_half{};
  Line highest_mode{};
};

/// Keeps values within those that others span. A gate then stays within 0 and 1, and a
/// concentration above 0.
inline void keep_within(const double *bounds, const std::size_t n_bounds, double *values,
                        const std::size_t n_values) {
  double low = bounds[0], high = low;
  for (std::size_t k = 1; k < n_bounds; ++k) {
    low = std::min(low, bounds[k]);
    high = std::max(high, bounds[k]);
  }
  for (std::size_t k = 0; k < n_values; ++k)
    values[k] = std::min(std::max(values[k], low), high);
}

} // namespace spirula
