#pragma once

// W_t = D (ΔW + E ∂W/∂x) + f(W) on a no-flux square, by differences of eighth order and the
// classical Runge-Kutta method.

#include "grid.h"

#include <optional>

namespace baseline {

/// One constant p becomes p + gradient x + amplitude cos(frequency t), to first order.
template <typename Model>
struct Variation {
  /// With the constant higher by `step`.
  Model raised;
  double step, gradient, amplitude, frequency;
};

template <typename Model>
class Simulation {
public:
  static constexpr std::size_t n_species = std::tuple_size_v<decltype(Model::diffusion)>;
  using Fields = std::array<Grid, n_species>;

  Simulation(const Model &model, const Fields &start, const double spacing, const double field)
      : now(start), model(model), spacing(spacing), field(field), sum(start), first(start),
        second(start), rates(n_species * start[0].size) {}

  void advance(const double step) {
    sum = now;
    stage(now, first, step / 6, step / 2);
    time += step / 2;
    stage(first, second, step / 3, step / 2);
    stage(second, first, step / 3, step);
    time += step / 2;
    stage(first, second, step / 6, 0);
    std::swap(now, sum);
  }

  Fields now;
  std::optional<Variation<Model>> variation;

private:
  /// sum += weight F(in), and next = now + reach F(in). It goes row by row, to stay in the cache.
  void stage(Fields &in, Fields &next, const double weight, const double reach) {
    const int size = now[0].size;
    for (std::size_t s = 0; s < n_species; ++s)
      if (model.diffusion[s] > 0)
        in[s].mirror();
    for (int j = 0; j < size; ++j) {
      react(model, in, j, rates.data());
      if (variation)
        vary(in, j);
      for (std::size_t s = 0; s < n_species; ++s) {
        double *__restrict rate = &rates[s * size];
        if (model.diffusion[s] > 0)
          diffuse(in[s], j, model.diffusion[s], rate);
        const double *__restrict base = now[s].row(j);
        double *__restrict total = sum[s].row(j), *__restrict result = next[s].row(j);
        for (int i = 0; i < size; ++i) {
          total[i] += weight * rate[i];
          result[i] = base[i] + reach * rate[i];
        }
      }
    }
  }

  void vary(const Fields &in, const int j) {
    const int size = in[0].size;
    raised_rates.resize(rates.size());
    react(variation->raised, in, j, raised_rates.data());
    const double uniform =
        variation->amplitude * std::cos(variation->frequency * time) / variation->step;
    const double slope = variation->gradient * spacing / variation->step;
    for (std::size_t s = 0; s < n_species; ++s)
      for (int i = 0; i < size; ++i)
        rates[s * size + i] += (uniform + slope * (i + 0.5 - size / 2.)) *
                               (raised_rates[s * size + i] - rates[s * size + i]);
  }

  static void react(const Model &model, const Fields &in, const int j, double *__restrict results) {
    // Local copies tell the compiler that nothing here overlaps, so that it can use vectors.
    const Model kinetics = model;
    const int size = in[0].size;
    std::array<const double *, n_species> rows{};
    for (std::size_t s = 0; s < n_species; ++s)
      rows[s] = in[s].row(j);

#pragma omp simd
    for (int i = 0; i < size; ++i)
      react_at(kinetics, rows, i, size, results);
  }

  static void react_at(const Model &kinetics, const std::array<const double *, n_species> &rows,
                       const int i, const int size, double *results) {
    std::array<double, n_species> state{};
    for (std::size_t s = 0; s < n_species; ++s)
      state[s] = rows[s][i];
    const std::array<double, n_species> rate = kinetics.rates(state);
    for (std::size_t s = 0; s < n_species; ++s)
      results[s * size + i] = rate[s];
  }

  void diffuse(const Grid &grid, const int j, const double diffusion,
               double *__restrict rate) const {
    const double *__restrict w = grid.row(j);
    const int size = grid.size, up = grid.stride;
    const double factor = diffusion / (spacing * spacing), pull = factor * field * spacing;
    for (int i = 0; i < size; ++i) {
      const auto ring = [&](const int k) {
        return w[i - k] + w[i + k] + w[i - k * up] + w[i + k * up];
      };
      const auto across = [&](const int k) { return w[i + k] - w[i - k]; };
      rate[i] +=
          factor * (-205. / 36 * w[i] + 1.6 * ring(1) - 0.2 * ring(2) + 8. / 315 * ring(3) -
                    ring(4) / 560) +
          pull * (0.8 * across(1) - 0.2 * across(2) + 4. / 105 * across(3) - across(4) / 280);
    }
  }

  Model model;
  double spacing, field, time = 0;
  Fields sum, first, second;
  /// Of one row, species by species.
  std::vector<double> rates, raised_rates;
};

} // namespace baseline
