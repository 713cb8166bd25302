#pragma once

#include <deal.II/base/point.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/la_parallel_vector.h>

namespace spirula {

using Point = dealii::Point<2>;
using Direction = dealii::Tensor<1, 2>;
using Matrix = dealii::FullMatrix<double>;
using Vector = dealii::LinearAlgebra::distributed::Vector<double>;
using Partitioner = dealii::Utilities::MPI::Partitioner;

constexpr double pi = dealii::numbers::PI;

/// The direction turned counter-clockwise by a right angle.
inline Direction turned_left(const Direction &d) {
  return Point(-d[1], d[0]);
}

inline Point rotated(const Direction &d, const double angle) {
  return Point(std::cos(angle) * d + std::sin(angle) * turned_left(d));
}

} // namespace spirula
