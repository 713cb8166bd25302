#include "discretization/sheet/square_element.h"

#include "discretization/elements/element.h"

#include <deal.II/base/quadrature_lib.h>

#include <numeric>

namespace spirula {

namespace {

constexpr std::size_t side = SquareElement::n_in_line;

void add_mapped(const SquareElement::LineMap &in_x, const SquareElement::LineMap &in_y,
                const double *from, double *to) {
  SquareElement::LineMap halfway{};
  for (std::size_t j = 0; j < side; ++j)
    for (std::size_t i = 0; i < side; ++i)
      halfway[j][i] = std::inner_product(in_x[i].begin(), in_x[i].end(), from + j * side, 0.);
  for (std::size_t j = 0; j < side; ++j)
    for (std::size_t k = 0; k < side; ++k)
      for (std::size_t i = 0; i < side; ++i)
        to[j * side + i] += in_y[j][k] * halfway[k][i];
}

const Element &line_element() {
  static const Element element(1, SquareElement::degree);
  return element;
}

} // namespace

const SquareElement &SquareElement::get() {
  static const SquareElement element;
  return element;
}

SquareElement::SquareElement() {
  const dealii::QGaussLobatto<1> rule(side);
  for (unsigned int k = 0; k < side; ++k) {
    const double x = nodes[k] = rule.point(k)[0];
    weights[k] = rule.weight(k);
    highest_mode[k] = weights[k] * std::legendre(degree, 2 * x - 1) * std::sqrt(degree);
    for (const unsigned int half : {0, 1})
      to_half[half][k] = shapes_at((half + x) / 2);
    const unsigned int half = k > degree / 2 ? 1 : 0;
    from_half[half][k] = shapes_at(2 * x - half);
  }

  const Matrix slopes = line_element().nodal_differentiation();
  Matrix stiffness(side);
  for (unsigned int k = 0; k < n_nodes; ++k)
    for (unsigned int q = 0; q < side; ++q)
      stiffness(k / side, k % side) +=
          weights[q] * slopes(q, k / side) * slopes(q, k % side) / weights[k / side];
  laplacian.weights = weights;
  std::copy_n(&stiffness(0, 0), n_nodes, laplacian.stiffness.begin());

  // By the power method.
  constexpr unsigned int n_iterations = 200;
  dealii::Vector<double> mode(side), image(side);
  image[0] = 1;
  for (unsigned int iteration = 0; iteration < n_iterations; ++iteration) {
    mode.equ(1 / image.l2_norm(), image);
    stiffness.vmult(image, mode);
  }
  // Each of the two directions adds its own.
  stiffest_mode = 2 * image.l2_norm();
}

SquareElement::Line SquareElement::shapes_at(const double x) const {
  Line shapes;
  line_element().values_at(Point(x, 0), shapes.data());
  return shapes;
}

double SquareElement::value(const double *values, const Line &in_x, const Line &in_y) {
  double sum = 0;
  for (std::size_t j = 0; j < side; ++j)
    sum += in_y[j] * std::inner_product(in_x.begin(), in_x.end(), values + j * side, 0.);
  return sum;
}

double SquareElement::roughness(const double *values) const {
  double sum = 0;
  for (std::size_t line = 0; line < side; ++line) {
    double along_x = 0, along_y = 0;
    for (std::size_t k = 0; k < side; ++k) {
      along_x += highest_mode[k] * values[line * side + k];
      along_y += highest_mode[k] * values[k * side + line];
    }
    sum += along_x * along_x + along_y * along_y;
  }
  return std::sqrt(sum / side);
}

void SquareElement::split(const double *parent, const unsigned int number, double *child) const {
  std::fill_n(child, n_nodes, 0.);
  add_mapped(to_half[number % 2], to_half[number / 2], parent, child);
}

void SquareElement::merge(const double *child, const unsigned int number, double *parent) const {
  add_mapped(from_half[number % 2], from_half[number / 2], child, parent);
}

} // namespace spirula
