#include <spirula/base/errors.h>
#include <spirula/far_field/ring.h>
#include <spirula/far_field/train_sketch.h>

#include <fmt/core.h>

namespace spirula {

namespace {

constexpr unsigned int ring_degree = 8;
constexpr double max_pulse_cells = 1000;

/// A pulse may yet grow, so this multiple of its width has small cells.
constexpr double room_for_width = 1.3;

/// Adds the ends of cells from the origin to `end`. They have the size `cell` over the distance
/// `uniform`, and then grow by half each.
void add_cell_ends(const double end, const double cell, const double uniform,
                   std::vector<double> &ends) {
  // The last cell takes up a rest of less than 0.3 of its size.
  constexpr double longest_last_cell = 1.3;
  for (double x = 0; x < std::abs(end);) {
    const double step = std::max(cell, 0.5 * (x - uniform));
    x = x + longest_last_cell * step < std::abs(end) ? x + step : std::abs(end);
    ends.push_back(std::copysign(x, end));
  }
}

/// The point's own course in time, at x = -speed t. A triggered activator gets smooth steps for its
/// front and back instead, since diffusion makes those.
Matrix sketched_fields(const Wave &wave, const double speed, const double width,
                       const std::vector<Point> &points) {
  const Excitation &excitation = *wave.excitation;
  const auto step = [&](const double x) { return smooth_step(x / wave.scales().step_width()); };
  const double rest = excitation.recovered[0];
  // By then the activator is up, and has not begun to fall.
  const double plateau = excitation.at(0.7 * excitation.duration)[0];
  Matrix values(points.size(), wave.medium->n_species());
  for (unsigned int k = 0; k < points.size(); ++k) {
    const double x = points[k][0];
    std::copy_n(excitation.at(-x / speed).begin(), values.n(), &values(k, 0));
    if (excitation.period == 0)
      values(k, 0) = rest + (plateau - rest) * step(x) * step(-x - width);
  }
  return values;
}

} // namespace

std::shared_ptr<const Space> train_space(const Wave &wave, const double wavelength,
                                         const double speed, const double width) {
  const double cell = ring_degree * wave.scales().length;
  if (!(width < max_pulse_cells * cell))
    throw NoResult(
        fmt::format("The pulse is more than {} times as wide as its front, which is beyond "
                    "this program's limit. Bring the species' time scales closer together.",
                    max_pulse_cells));
  // Over so many decay lengths the front's foot falls to 1e-11.
  constexpr double foot = 25;
  const double ahead = std::min(wavelength / 5, foot * wave.decay_length(speed));
  std::vector<double> ends{0};
  add_cell_ends(ahead, cell, 0, ends);
  add_cell_ends(ahead - wavelength, cell, room_for_width * width, ends);
  std::sort(ends.begin(), ends.end());
  return make_ring_space(wave.context, ends, ring_degree, wave.medium->n_species());
}

Wave sketch_train(Wave wave) {
  const Excitation &excitation = *wave.excitation;
  // A medium's own oscillation is nearly a wave already, if that is long and so fast.
  constexpr double phase_wave_factor = 4, triggered_factor = 1.05;
  // In slow times. A medium without a rest state would fire by itself in a long gap.
  constexpr double gap_with_rest = 12, gap_without_rest = 3;
  const bool oscillates = excitation.period > 0;
  const double speed = (oscillates ? phase_wave_factor : triggered_factor) * excitation.speed;
  const double gap =
      (excitation.recovery_rate > 0 ? gap_with_rest : gap_without_rest) * wave.scales().slow_time();
  const double wavelength =
      speed * (oscillates ? excitation.period : 2 * excitation.duration + gap);
  const double width = oscillates ? wavelength / room_for_width : speed * excitation.duration;
  wave.scalars.frame = {0, Point(speed, 0)};
  wave.scalars.shape = {1};
  return wave.on(train_space(wave, wavelength, speed, room_for_width * width),
                 [&](const std::vector<Point> &points) {
                   return sketched_fields(wave, speed, width, points);
                 });
}

} // namespace spirula
