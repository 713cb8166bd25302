#include "discretization/sheet/diffusion_steps.h"

#include "base/row_arithmetic.h"

#include <deal.II/lac/lapack_full_matrix.h>

namespace spirula {

namespace {

template <typename Number>
Number chebyshev(const unsigned int degree, const Number x) {
  Number before = x, now = 1;
  for (unsigned int k = 0; k < degree; ++k)
    before = std::exchange(now, 2. * x * now - before);
  return now;
}

} // namespace

DiffusionSteps::Polynomial::Polynomial(const unsigned int n_stages) : n_stages(n_stages) {
  // The usual damping, which keeps the polynomial below 0.95.
  constexpr double damping = 2. / 13;
  const double s = n_stages;
  w0 = 1 + damping / (s * s);
  const double value = chebyshev(n_stages, w0);
  const double slope = s * (w0 * value - chebyshev(n_stages - 1, w0)) / (w0 * w0 - 1);
  const double curvature = (s * s * value - w0 * slope) / (w0 * w0 - 1);
  w1 = slope / curvature;
  b = curvature / (slope * slope);
  a = 1 - b * value;
}

bool DiffusionSteps::Polynomial::damps_up_to(const std::complex<double> z) const {
  const unsigned int n_samples = 20 * n_stages;
  for (unsigned int k = 1; k <= n_samples; ++k)
    if (std::abs(a + b * chebyshev(n_stages, w0 + w1 * k / n_samples * z)) > 1 + 1e-9)
      return false;
  return true;
}

DiffusionSteps::DiffusionSteps(const Matrix &all, const State &all_sizes, const double longest_step,
                               const double finest_cell) {
  for (unsigned int i = 0; i < all.m(); ++i)
    for (unsigned int j = 0; j < all.m(); ++j)
      if ((all(i, j) != 0 || all(j, i) != 0) && !contains(species, i)) {
        species.push_back(i);
        sizes.push_back(all_sizes[i]);
      }
  diffusion.reinit(species.size(), species.size());
  diffusion.extract_submatrix_from(all, species, species);
  dealii::LAPACKFullMatrix<double> spectrum;
  spectrum.copy_from(diffusion);
  spectrum.compute_eigenvalues();

  const double stiffest =
      -longest_step * SquareElement::get().stiffest_mode / std::pow(finest_cell, 2);
  const auto is_stable = [&] {
    for (unsigned int k = 0; k < species.size(); ++k)
      if (!polynomial.damps_up_to(stiffest / n_parts * spectrum.eigenvalue(k)))
        return false;
    return true;
  };
  // The fewest stages in all.
  for (unsigned int cost = 2;; ++cost)
    for (n_parts = 1; 2 * n_parts <= cost; ++n_parts)
      if (polynomial = Polynomial(cost / n_parts); is_stable())
        return;
}

std::vector<double *> DiffusionSteps::rows_in(const SheetNodes &nodes, double *rows) const {
  std::vector<double *> own;
  own.reserve(species.size());
  for (const unsigned int i : species)
    own.push_back(rows + i * nodes.stride);
  return own;
}

void DiffusionSteps::find_sums(const SheetNodes &nodes, const std::vector<double *> &from) {
  if (const std::size_t size = species.size() * nodes.stride / pack_size; sums.size() < size)
    stages[0] = stages[1] = sums = Packs(2 * size);
  std::fill_n(sums.from(), species.size() * nodes.stride, 0.);
  for (std::size_t i = 0; i < species.size(); ++i)
    for (std::size_t j = 0; j < species.size(); ++j)
      if (diffusion(i, j) != 0)
        nodes.add_laplacian(from[j], diffusion(i, j), sums.from() + i * nodes.stride);
}

void DiffusionSteps::advance(const SheetNodes &nodes, double *rows, const double step) {
  const auto [n_stages, w0, w1, a, b] = polynomial;
  const std::vector<double *> start = rows_in(nodes, rows);
  for (unsigned int part = 0; part < n_parts; ++part) {
    std::vector<double *> now = start, before = start;
    for (unsigned int stage = 1; stage <= n_stages; ++stage) {
      find_sums(nodes, now);
      // T₁ = x, and then T_j = 2x T_{j-1} - T_{j-2}.
      const bool is_last = stage == n_stages;
      const double scale = is_last ? b : 1, factor = stage == 1 ? 1 : 2 * scale;
      for (std::size_t i = 0; i < species.size(); ++i) {
        double *next = is_last ? start[i] : stages[stage % 2].from() + i * nodes.stride;
        set_to_sum(nodes.n_padded, next,
                   {{factor * w0, now[i]},
                    {factor * w1 * step / n_parts, nodes.inverse_mass.from(),
                     sums.from() + i * nodes.stride},
                    {stage == 1 ? 0 : -scale, before[i]},
                    {is_last ? a : 0, start[i]}});
        before[i] = std::exchange(now[i], next);
      }
    }
  }
}

std::vector<double> DiffusionSteps::pace_in_packs(const SheetNodes &nodes, double *rows) {
  find_sums(nodes, rows_in(nodes, rows));
  std::vector<double> paces(nodes.n_padded / pack_size, 0.);
  for (std::size_t i = 0; i < species.size(); ++i) {
    double *rates = sums.from() + i * nodes.stride;
    set_to_sum(nodes.n_padded, rates, {{1 / sizes[i], nodes.inverse_mass.from(), rates}});
    for (double &pace : paces)
      for (std::size_t lane = 0; lane < pack_size; ++lane)
        pace = std::max(pace, std::abs(*rates++));
  }
  return paces;
}

} // namespace spirula
