#include "waves/survey/line.h"

#include "base/interruption.h"
#include "base/row_arithmetic.h"
#include "model/medium/point_kinetics.h"

namespace spirula {

namespace {

/// A row has a pack of room on either side, for the neighbours of its ends.
std::size_t packs_in_row(const std::size_t n_points) {
  return n_points / pack_size + 2;
}

} // namespace

double Line::spacing_for(const Medium &medium, const Seed &seed) {
  // That puts about eight points into a front.
  constexpr double points_in_diffusion_length = 4;
  return std::sqrt(medium.diffusivity(seed.coefficients, seed.activator) * seed.rise_time) /
         points_in_diffusion_length;
}

Line::Line(const Medium &medium, const Seed &seed, const std::size_t n_points)
    : n_points(n_points), spacing(spacing_for(medium, seed)), medium(medium), seed(seed),
      diffusion(medium.diffusion(seed.coefficients)),
      now(medium.n_species() * packs_in_row(n_points)), midway(now), rates(now), decay(now),
      entries(medium.couplings.size() * packs_in_row(n_points)) {
  // The limit of stability is 1/2.
  constexpr double diffusion_number = 0.4, advances_in_rise_time = 10;
  this->medium.activator = seed.activator;
  double strongest = 0;
  for (unsigned int i = 0; i < medium.n_species(); ++i) {
    strongest = std::max(strongest, medium.diffusivity(seed.coefficients, i));
    lowest.push_back(barrier(i, -1));
    highest.push_back(barrier(i, 1));
  }
  const double interval = seed.rise_time / advances_in_rise_time;
  steps_in_advance = std::lround(interval * strongest / (diffusion_number * spacing * spacing));
  step = interval / steps_in_advance;
}

Medium::Rows<const double> Line::rows_in(const Packs &packs) const {
  return {packs.from(1), packs_in_row(n_points) * pack_size};
}

Medium::Rows<double> Line::rows_in(Packs &packs) const {
  return {packs.from(1), packs_in_row(n_points) * pack_size};
}

double Line::barrier(const unsigned int species, const int sign) const {
  // A simple pole quadruples the rate half way to it.
  constexpr double harmless_factor = 4, least_share = 1e-7, growth = 1.3;
  const std::vector<State> &states = seed.history.states;
  State state =
      *std::max_element(states.begin(), states.end(), [&](const State &a, const State &b) {
        return sign * a[species] < sign * b[species];
      });
  const double span = seed.history.span(species), extreme = state[species];
  const double allowed =
      harmless_factor *
      std::max(PointJacobian(medium, seed.coefficients, state).fastest_rate(), 10 / seed.rise_time);
  for (double offset = least_share * span; offset < span; offset *= growth) {
    state[species] = extreme + sign * offset;
    const PointJacobian jacobian(medium, seed.coefficients, state);
    if (!jacobian.is_finite() || jacobian.fastest_rate() > allowed)
      return extreme + sign * offset / growth;
  }
  return sign * infinity;
}

void Line::set(const std::size_t point, const State &state) {
  for (std::size_t i = 0; i < state.size(); ++i)
    rows_in(now)[i][point] = state[i];
}

State Line::at(const std::size_t point) const {
  State state(medium.n_species());
  for (unsigned int i = 0; i < state.size(); ++i)
    state[i] = row(i)[point];
  return state;
}

bool Line::is_finite() const {
  return std::isfinite(sum_of_squares(now.size() * pack_size, now.from()));
}

void Line::find_rates(Packs &state) {
  const Medium::Rows<double> rows = rows_in(state);
  medium.rates(n_points, {rows.first, rows.stride}, seed.coefficients, rows_in(rates));
  for (const auto &[i, j] : medium.diffusion_entries) {
    const double factor = diffusion(i, j) / (spacing * spacing);
    if (factor == 0)
      continue;
    double *__restrict values = rows[j], *__restrict sum = rows_in(rates)[i];
    values[-1] = !seed.rest            ? values[n_points - 1]
                 : j == seed.activator ? (*seed.rest)[j]
                                       : values[0];
    values[n_points] = values[seed.rest ? n_points - 1 : 0];
    const double *left = values - 1;
    for (std::size_t k = 0; k < n_points; ++k)
      sum[k] += factor * (left[k] - 2 * left[k + 1] + left[k + 2]);
  }
}

/// Leaves -step × ∂f_i/∂W_i, where that is positive.
void Line::find_decay() {
  medium.jacobians(n_points, rows_in(std::as_const(now)), seed.coefficients, rows_in(entries));
  for (std::size_t c = 0; c < medium.couplings.size(); ++c)
    if (const auto [i, j] = medium.couplings[c]; i == j)
      std::transform(rows_in(entries)[c], rows_in(entries)[c] + n_points, rows_in(decay)[i],
                     [h = step](const double entry) { return std::max(-h * entry, 0.); });
}

void Line::take_step() {
  // (1 - exp(-z))/z, to second order and in its limit.
  const auto damping = [](const double z) { return (2 + z) / (2 + z * (2 + z)); };
  find_decay();
  for (const bool is_first_half : {true, false}) {
    find_rates(is_first_half ? now : midway);
    for (unsigned int i = 0; i < medium.n_species(); ++i) {
      double *__restrict start = rows_in(now)[i], *__restrict middle = rows_in(midway)[i];
      const double *f = rows_in(rates)[i], *z = rows_in(decay)[i];
      const auto bounded = [low = lowest[i], high = highest[i]](const double x) {
        return std::min(std::max(x, low), high);
      };
      const double h = step;
      if (is_first_half)
        for (std::size_t k = 0; k < n_points; ++k)
          middle[k] = bounded(start[k] + h / 2 * f[k] * damping(z[k] / 2));
      else
        for (std::size_t k = 0; k < n_points; ++k)
          start[k] = bounded(start[k] + (h * f[k] + z[k] * (middle[k] - start[k])) * damping(z[k]));
    }
  }
  time += step;
}

void Line::advance() {
  // A fast inhibitor's diffusion can make one advance take millions of steps.
  constexpr unsigned int steps_between_looks = 1000;
  for (unsigned int k = 0; k < steps_in_advance; ++k) {
    if (k % steps_between_looks == 0)
      stop_if_requested(MPI_COMM_SELF);
    take_step();
  }
}

} // namespace spirula
