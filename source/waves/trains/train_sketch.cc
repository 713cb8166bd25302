#include "waves/trains/train_sketch.h"

#include <spirula/base/errors.h>

#include "discretization/frozen/roughness.h"
#include "model/formulas/smoothing.h"
#include "waves/trains/ring.h"

#include <fmt/core.h>

namespace spirula {

namespace {

constexpr unsigned int ring_degree = 8;
constexpr double max_pulse_cells = 1000;

/// A pulse may yet grow, so this multiple of its width has small cells.
constexpr double room_for_width = 1.3;

/// The cells in a pulse must hold its back wherever that comes to lie. In the heart it is a
/// thousand times as wide as the front.
double cell_for_back(const Wave &wave, const double speed, const double width) {
  constexpr double cells_in_back = 4, least_cells_in_pulse = 12, share_of_duration = 1e-3;
  const Excitation &excitation = *wave.excitation;
  const unsigned int a = wave.medium->activator;
  const double interval = share_of_duration * excitation.duration;
  const double fall = excitation.at(excitation.duration - interval)[a] -
                      excitation.at(excitation.duration + interval)[a];
  return std::min(speed * 2 * interval * wave.scales().range[a] / std::abs(fall) / cells_in_back,
                  width / least_cells_in_pulse);
}

/// Adds the ends of cells from the origin to `end`. They grow by half each, from the size `cell`,
/// but not beyond `largest` over the distance `uniform`.
void add_cell_ends(const double end, const double cell, const double largest, const double uniform,
                   std::vector<double> &ends) {
  // The last cell takes up a rest of less than 0.3 of its size.
  constexpr double longest_last_cell = 1.3;
  for (double x = 0; x < std::abs(end);) {
    const double step = std::max(std::clamp(0.5 * x, cell, largest), 0.5 * (x - uniform));
    x = x + longest_last_cell * step < std::abs(end) ? x + step : std::abs(end);
    ends.push_back(std::copysign(x, end));
  }
}

/// A pulse that has come to an excited rest state may stay there for any time, and its back hardly
/// feels its front. This leaves that time out.
double shortest_duration(const Excitation &excitation) {
  constexpr double near = 0.05;
  const auto &[times, states] = excitation.history;
  for (std::size_t k = 0; k < times.size() && excitation.excited; ++k) {
    double distance = 0;
    for (std::size_t i = 0; i < states[k].size(); ++i)
      distance = std::max(distance, std::abs(states[k][i] - (*excitation.excited)[i]) /
                                        excitation.scales.range[i]);
    if (distance < near)
      return std::min(2 * times[k], excitation.duration);
  }
  return excitation.duration;
}

/// The time in an observed history at which the tip's first species marks the front.
double time_of_front(const Wave &wave) {
  const Excitation &excitation = *wave.excitation;
  const auto [species, levels] = wave.tip();
  const int sign = levels[0] > excitation.recovered[species[0]] ? 1 : -1;
  const std::vector<double> times = excitation.history.crossings(species[0], levels[0], sign);
  return times.empty() ? 0 : times[0];
}

} // namespace

std::shared_ptr<const Space> refined_where_rough(const Wave &wave, const double allowed) {
  // A step gets a dozen nodes. At its first width, the roughness is enough to show it.
  constexpr double largest_change = 0.15;
  std::vector<bool> flags = cells_with_thin_steps(
      wave, wave.scalars.smoothing < SmoothedKinetics::first_amount ? largest_change : infinity);
  const std::vector<double> roughness = roughness_of(wave);
  for (std::size_t cell = 0; cell < flags.size(); ++cell)
    flags[cell] = flags[cell] || roughness[cell] > allowed;
  return contains(flags, true) ? wave.space->refined(flags) : nullptr;
}

Wave guess_on(const std::shared_ptr<const Space> &space, const Wave &wave, const Sampler &fields) {
  // Steps, gates and poles make thin layers in the wake too, on which Newton's method would
  // stumble.
  constexpr double rounds_for_layers = 4;
  const double halvings = wave.scalars.smoothing > 0
                              ? std::log2(SmoothedKinetics::first_amount / wave.scalars.smoothing)
                              : 0;
  constexpr double roughness = 1e-4;
  Wave guess = wave.on(space, fields);
  for (unsigned int round = 0; round < rounds_for_layers + halvings; ++round) {
    const auto finer = refined_where_rough(guess, roughness);
    if (!finer)
      break;
    guess = wave.on(finer, fields);
  }
  return guess;
}

Wave sketch_train(Wave wave, const double period) {
  const Excitation &excitation = *wave.excitation;
  const double speed = excitation.speed, front = time_of_front(wave);
  // A ring that is short for the pulse gets the middle of that cut out.
  const double duration =
      excitation.period > 0 ? period : std::min(shortest_duration(excitation), period / 2);
  const double cut = excitation.period > 0 ? 0 : excitation.duration - duration;
  const auto time_at = [&](const double x) {
    return front - x / speed + (-x / speed > duration / 2 ? cut : 0);
  };
  wave.scalars.frame = {0, Point(speed, 0)};
  wave.scalars.shape = {1};
  return guess_on(train_space(wave, speed * period, speed, speed * duration), wave,
                  pointwise(wave.medium->n_species(),
                            [&](const Point &point) { return excitation.at(time_at(point[0])); }));
}

std::vector<double> likely_periods(const Excitation &observed) {
  constexpr double wake_in_time_constants = 3, longest_wake_in_histories = 2;
  if (observed.period > 0)
    return {observed.period};
  const double seen = observed.history.times.back();
  // In a bistable medium, a lone front and its back may not hold together, while those of a train
  // do.
  return {seen + std::min(wake_in_time_constants / observed.recovery_rate,
                          longest_wake_in_histories * seen),
          2 * observed.duration, observed.duration};
}

std::shared_ptr<const Space> train_space(const Wave &wave, const double wavelength,
                                         const double speed, const double width) {
  constexpr double least_cells = 4;
  const double cell = std::min(ring_degree * wave.scales().length, wavelength / least_cells);
  // So many of a front's cells are cheap, and need no guess at the back's width.
  constexpr double cheap_cells = 200;
  const double largest =
      width < cheap_cells * cell ? cell : std::max(cell, cell_for_back(wave, speed, width));
  if (!(width < max_pulse_cells * largest))
    throw NoResult(fmt::format(
        "The pulse is more than {} times as wide as its front and its back, which is beyond "
        "this program's limit. Bring the species' time scales closer together.",
        max_pulse_cells));
  // Over so many decay lengths the front's foot falls to 1e-11.
  constexpr double foot = 25;
  const double ahead = std::min(wavelength / 5, foot * wave.decay_length(speed));
  std::vector<double> ends{0};
  add_cell_ends(ahead, cell, cell, 0, ends);
  add_cell_ends(ahead - wavelength, cell, largest, room_for_width * width, ends);
  std::sort(ends.begin(), ends.end());
  return make_ring_space(wave.context, ends, ring_degree, wave.medium->n_species());
}

} // namespace spirula
