#include "model/medium/point_kinetics.h"

#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/vector.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>

namespace spirula {

PointJacobian::PointJacobian(const Medium &medium, const Coefficients &coefficients,
                             const State &state)
    : n(state.size()), entries(state.size() * state.size()) {
  medium.jacobian(state.data(), coefficients, entries.data());
}

bool PointJacobian::is_finite() const {
  // LAPACK takes squares.
  return std::all_of(entries.begin(), entries.end(), [](double x) { return std::abs(x) < 1e150; });
}

double PointJacobian::fastest_rate() const {
  double rate = driving_rate();
  for (unsigned int i = 0; i < n; ++i)
    rate = std::max(rate, -(*this)(i, i));
  return rate;
}

double PointJacobian::driving_rate() const {
  using Properties =
      boost::property<boost::edge_weight_t, double, boost::property<boost::edge_index_t, int>>;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Properties>
      links(n);
  // Boost can miss a cycle unless the weights are positive.
  const double offset = 1 - std::log(std::numeric_limits<double>::denorm_min());
  int n_links = 0;
  for (unsigned int i = 0; i < n; ++i)
    for (unsigned int j = 0; j < n; ++j)
      if (const double gain = i == j ? (*this)(i, j) : std::abs((*this)(i, j));
          gain > 0 && std::isfinite(gain))
        add_edge(j, i, Properties(offset + std::log(gain), n_links++), links);
  return std::exp(maximum_cycle_mean(links, get(boost::vertex_index, links),
                                     get(boost::edge_weight, links),
                                     get(boost::edge_index, links)) -
                  offset);
}

Eigenpairs PointJacobian::eigenpairs() const {
  std::vector<double> by_columns(entries.size());
  for (unsigned int k = 0; k < entries.size(); ++k)
    by_columns[k] = (*this)(k % n, k / n);
  return is_finite() ? dense_eigenpairs(by_columns, n) : Eigenpairs();
}

std::optional<PointJacobian::Mode> PointJacobian::growing_oscillation() const {
  std::optional<Mode> fastest;
  for (const auto &[value, shape] : eigenpairs())
    if (value.imag() > 0 && value.real() > (fastest ? fastest->value.real() : 0))
      fastest = {value, shape};
  return fastest;
}

double PointJacobian::decay_rate() const {
  std::optional<double> slowest;
  for (const auto &[value, shape] : eigenpairs())
    slowest = std::min(slowest.value_or(-value.real()), -value.real());
  // On a line of equilibria, one eigenvalue is zero but for rounding.
  return slowest > 1e-11 * fastest_rate() ? *slowest : 0;
}

bool PointJacobian::is_neutral() const {
  // The eigenvalue is exactly zero only on the family itself, which is found to about this.
  const double zero = 1e-9 * fastest_rate();
  const Eigenpairs pairs = eigenpairs();
  return zero > 0 && is_finite() && decay_rate() == 0 &&
         std::all_of(pairs.begin(), pairs.end(), [zero](const auto &pair) {
           return pair.first.real() < -zero || std::abs(pair.first) < zero;
         });
}

std::optional<State> equilibrium_near(const Medium &medium, const Coefficients &coefficients,
                                      State guess, const State &sizes) {
  constexpr unsigned int most_steps = 12;
  constexpr double last_step = 1e-9;
  const unsigned int n = guess.size();
  dealii::Vector<double> rates(n), step(n);
  for (unsigned int iteration = 0; iteration < most_steps; ++iteration) {
    const PointJacobian jacobian(medium, coefficients, guess);
    if (!jacobian.is_finite())
      break;
    medium.rates(guess.data(), coefficients, rates.data());
    dealii::LAPACKFullMatrix<double> matrix(n);
    for (unsigned int i = 0; i < n; ++i) {
      rates[i] /= sizes[i];
      for (unsigned int j = 0; j < n; ++j)
        matrix(i, j) = jacobian(i, j) * sizes[j] / sizes[i];
    }
    matrix.compute_inverse_svd(1e-14);
    matrix.vmult(step, rates);
    for (unsigned int i = 0; i < n; ++i)
      guess[i] -= sizes[i] * step[i];
    if (step.l1_norm() < last_step)
      return guess;
  }
  return std::nullopt;
}

} // namespace spirula
