#include "discretization/frozen/front.h"

namespace spirula {

namespace {

/// The tip's first species, scaled to be 0 when recovered and 1 at the tip's level.
std::vector<double> activation(const Wave &wave, const Sampler &sampler,
                               const std::vector<Point> &points) {
  const unsigned int species = wave.tip().species[0];
  const double rest = wave.excitation->recovered[species], level = wave.tip().levels[0];
  const Matrix values = wave.probe(points, sampler);
  std::vector<double> shares;
  for (unsigned int k = 0; k < points.size(); ++k)
    shares.push_back((values(k, species) - rest) / (level - rest));
  return shares;
}

} // namespace

std::complex<double> offset_from(const Tip &tip, const Scales &scales, const double *values) {
  const auto offset = [&](const unsigned int k) {
    return (values[tip.species[k]] - tip.levels[k]) / scales.range[tip.species[k]];
  };
  return {offset(0), offset(1)};
}

int winding_along(const Wave &wave, const std::vector<Point> &points) {
  const Matrix values = wave.probe(points);
  const Tip tip = wave.tip();
  const auto phase = [&](const std::size_t k) {
    return std::arg(offset_from(tip, wave.scales(), &values(k % points.size(), 0)));
  };
  double angle = 0;
  for (std::size_t k = 0; k < points.size(); ++k)
    angle += std::remainder(phase(k + 1) - phase(k), 2 * pi);
  return static_cast<int>(std::lround(angle / (2 * pi)));
}

std::optional<Point> find_upstroke(const Wave &wave, const Sampler &sampler, const Point &from,
                                   const Point &to) {
  // A scan in steps of the front's scale, two finer ones within the step that has the rise, and
  // then linear interpolation.
  constexpr unsigned int subdivisions = 30;
  Point before = from, after = to;
  auto n_steps = static_cast<unsigned int>(std::min(from.distance(to) / wave.scales().length, 1e4));
  for (unsigned int round = 0;; ++round) {
    n_steps = round == 0 ? n_steps + 2 : subdivisions;
    std::vector<Point> points;
    for (unsigned int k = 0; k <= n_steps; ++k)
      points.push_back(before + (after - before) * (1. * k / n_steps));
    const std::vector<double> shares = activation(wave, sampler, points);
    const auto rise = std::adjacent_find(shares.begin(), shares.end(),
                                         [](double a, double b) { return a < 1 && b >= 1; });
    if (rise == shares.end())
      return round == 0 ? std::nullopt : std::optional(after);
    before = points[rise - shares.begin()];
    after = points[rise - shares.begin() + 1];
    if (round == 2)
      return before + (after - before) * ((1 - rise[0]) / (rise[1] - rise[0]));
  }
}

std::optional<Point> find_upstroke_on_circle(const Wave &wave, const Sampler &sampler,
                                             const double radius) {
  const auto on_circle = [&](const Point &arc) {
    return rotated(Point(radius, 0), -wave.sense * arc[0] / radius);
  };
  const auto front =
      find_upstroke(wave, composed(sampler, on_circle), Point(), Point(2 * pi * radius, 0));
  return front ? std::optional(on_circle(*front)) : std::nullopt;
}

std::optional<Point> find_upstroke_on_row(const Wave &wave, const double depth) {
  const double ahead = wave.sense * std::numeric_limits<double>::max();
  return find_upstroke(wave, wave.sampler(), wave.geometry().nearest_inside(Point(ahead, -depth)),
                       wave.geometry().nearest_inside(Point(-ahead, -depth)));
}

LocalFields::LocalFields(const Wave &wave, const Point &point) {
  const double step = 1e-4 * wave.scales().length;
  const Point x(step, 0), y(0, step);
  const Matrix at = wave.probe({point, point + x, Point(point - x), point + y, Point(point - y)});
  for (unsigned int i = 0; i < at.n(); ++i) {
    values.push_back(at(0, i));
    gradients.push_back(Point(at(1, i) - at(2, i), at(3, i) - at(4, i)) / (2 * step));
  }
}

} // namespace spirula
