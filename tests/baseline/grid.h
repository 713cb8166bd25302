#pragma once

// One species on a square grid of cell centres, with mirrored layers round it for no flux.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

namespace baseline {

/// In units of the spacing, from the first cell's centre.
using Position = std::array<double, 2>;

class Grid {
public:
  /// As many as the differences of eighth order reach.
  static constexpr int n_layers = 4;

  explicit Grid(const int size = 0)
      : size(size), stride(size + 2 * n_layers), values(stride * stride) {}

  double *row(const int j) { return &values[(j + n_layers) * stride + n_layers]; }
  const double *row(const int j) const { return &values[(j + n_layers) * stride + n_layers]; }

  void mirror() {
    for (int k = 0; k < size; ++k)
      for (int layer = 0; layer < n_layers; ++layer) {
        row(k)[-1 - layer] = row(k)[layer];
        row(k)[size + layer] = row(k)[size - 1 - layer];
        row(-1 - layer)[k] = row(layer)[k];
        row(size + layer)[k] = row(size - 1 - layer)[k];
      }
  }

  /// By the polynomial through the nearest 6 x 6 cells.
  double at(const Position &position) const {
    const int i0 = static_cast<int>(std::floor(position[0])) - 2;
    const int j0 = static_cast<int>(std::floor(position[1])) - 2;
    const auto along_x = lagrange(position[0] - i0), along_y = lagrange(position[1] - j0);
    double sum = 0;
    for (int b = 0; b < 6; ++b)
      for (int a = 0; a < 6; ++a)
        sum += along_x[a] * along_y[b] * row(inside(j0 + b))[inside(i0 + a)];
    return sum;
  }

  /// Whether a level lies between the values of this cell and its three neighbours above and right.
  bool crosses(const double level, const int i, const int j) const {
    const auto [low, high] =
        std::minmax({row(j)[i], row(j)[i + 1], row(j + 1)[i], row(j + 1)[i + 1]});
    return low <= level && high > level;
  }

  int size, stride;
  std::vector<double> values;

private:
  int inside(const int i) const { return std::min(std::max(i, -1 - i), size - 1); }

  static std::array<double, 6> lagrange(const double x) {
    std::array<double, 6> weights{1, 1, 1, 1, 1, 1};
    for (int a = 0; a < 6; ++a)
      for (int b = 0; b < 6; ++b)
        weights[a] *= a == b ? 1 : (x - b) / (a - b);
    return weights;
  }
};

/// Newton's method for the point at which two species take their levels.
inline std::optional<Position> crossing_near(const Grid *species,
                                             const std::array<double, 2> &levels, Position point) {
  constexpr double difference = 1e-5, longest_step = 3;
  double step = 1;
  for (int round = 0; round < 12 && step > 1e-9 && step < longest_step; ++round) {
    std::array<double, 2> f{}, f_x{}, f_y{};
    for (int s = 0; s < 2; ++s) {
      const double here = species[s].at(point);
      f[s] = here - levels[s];
      f_x[s] = (species[s].at({point[0] + difference, point[1]}) - here) / difference;
      f_y[s] = (species[s].at({point[0], point[1] + difference}) - here) / difference;
    }
    const double determinant = f_x[0] * f_y[1] - f_x[1] * f_y[0];
    if (determinant == 0)
      return std::nullopt;
    const double dx = (f[0] * f_y[1] - f[1] * f_y[0]) / determinant;
    const double dy = (f_x[0] * f[1] - f_x[1] * f[0]) / determinant;
    point = {point[0] - dx, point[1] - dy};
    step = std::hypot(dx, dy);
  }
  return step < 1e-6 ? std::optional(point) : std::nullopt;
}

/// Of all tips that are clear of the walls, the nearest to the last one.
inline std::optional<Position> find_tip(const Grid *species, const std::array<double, 2> &levels,
                                        const Position &last) {
  const auto distance = [&](const Position &p) {
    return std::hypot(p[0] - last[0], p[1] - last[1]);
  };
  const int end = species[0].size - Grid::n_layers - 1;
  std::optional<Position> nearest;
  for (int j = Grid::n_layers; j < end; ++j)
    for (int i = Grid::n_layers; i < end; ++i)
      if (species[0].crosses(levels[0], i, j) && species[1].crosses(levels[1], i, j))
        if (const auto tip = crossing_near(species, levels, {i + 0.5, j + 0.5});
            tip && (!nearest || distance(*tip) < distance(*nearest)))
          nearest = tip;
  return nearest;
}

} // namespace baseline
