#include "waves/motions/probe_ring.h"

namespace spirula {

ProbeRing::ProbeRing(const FrontScales &scales, const Sheet &sheet, const Point &centre,
                     const double radius)
    : scales(scales), centre(centre), radius(radius), phases(phases_on(sheet)) {}

std::vector<double> ProbeRing::phases_on(const Sheet &sheet) const {
  constexpr unsigned int n_points = 128;
  std::vector<Point> ring;
  for (unsigned int k = 0; k < n_points; ++k)
    ring.push_back(centre + rotated(Point(radius, 0), 2 * pi * k / n_points));
  const Tip &end = scales.front_end;
  const Matrix values = sheet.sample(ring, {end.species[0], end.species[1]});
  const auto offset = [&](const unsigned int k, const unsigned int column) {
    const unsigned int i = end.species[column];
    const State &ranges = scales.wave.scales().range;
    return (values(k, column) - end.levels[column]) /
           ranges[i < ranges.size() ? i : end.species[0]];
  };
  std::vector<double> found;
  for (unsigned int k = 0; k < n_points; ++k)
    found.push_back(std::atan2(offset(k, 1), offset(k, 0)));
  return found;
}

double ProbeRing::phase_gained(const Sheet &sheet, const Point &tip, const double time) {
  // A front may take a point half way round between two looks, but nothing takes it that far back.
  constexpr double usual_gain = pi / 4;
  centre += (tip - centre) * std::min(1., scales.speed * time / tip.distance(centre));
  const std::vector<double> before = std::exchange(phases, phases_on(sheet));
  double sum = 0;
  for (std::size_t k = 0; k < phases.size(); ++k)
    sum += usual_gain + std::remainder(phases[k] - before[k] - usual_gain, 2 * pi);
  return sum / static_cast<double>(phases.size());
}

} // namespace spirula
