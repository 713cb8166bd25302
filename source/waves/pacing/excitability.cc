#include "waves/pacing/excitability.h"

#include <spirula/base/errors.h>

#include "model/medium/excitation.h"
#include "model/medium/kicks.h"
#include "model/medium/plane_wave.h"
#include "model/medium/trajectory.h"

namespace spirula {

namespace {

/// A stimulus stops short of the top, which may be an equilibrium, as in Barkley's model.
constexpr double stimulated_share = 0.9;
/// Of a cell, in ms.
constexpr double longest_beat = 2000;

void set_swing(const double swing, Excitability &medium) {
  const double start = medium.cable.initial_state[medium.activator];
  medium.sign = swing > 0 ? 1 : -1;
  medium.level = start + swing / 2;
  medium.stimulus = start + stimulated_share * swing;
}

/// Of a voltage that does not rest below zero as usual. Hodgkin and Huxley's rests at 0 and falls.
double swing_of_cell(const ModelSettings &model, const State &start) {
  double swing = 0, steepest = 0;
  for (const int sign : {1, -1})
    if (const auto upstroke = strongest_upstroke(*model.medium, model.coefficients, start, sign);
        upstroke && upstroke->slope > steepest) {
      swing = upstroke->top[0] - start[0];
      steepest = upstroke->slope;
    }
  if (swing == 0)
    throw NoResult(fmt::format("The cell carries no wave: no kick of {} grows from the initial "
                               "state. Check Model/cellml/Voltage and the constants.",
                               model.medium->kinetics->species()[0]));
  return swing;
}

/// A point's, until its activator has passed the level in one direction, or the time is up.
Trajectory until_crossing(const ModelSettings &model, const Excitability &medium,
                          const State &start, const int sign, const double time) {
  return {*model.medium, model.coefficients, start, [&](const TimeSeries &history) {
            return history.times.back() < time &&
                   sign * (history.states.back()[medium.activator] - medium.level) < 0;
          }};
}

Excitability of_cell(const ModelSettings &model) {
  // In mV, cm and ms.
  constexpr double highest_rest = -20, arrival = 45, stimulus = 85, usual_length = 2,
                   usual_beat = 300, front_time = 1;
  const State &start = model.cell->initial_state;
  Excitability cell{{usual_length, start, {}, front_time}, 0};
  const double swing = start[0] > highest_rest ? swing_of_cell(model, start) : stimulus;
  set_swing(swing, cell);
  // A scaled voltage swings by 1 or so, though its file may call that mV.
  if (std::abs(swing) >= stimulus) {
    cell.level = start[0] + cell.sign * arrival;
    cell.stimulus = start[0] + cell.sign * stimulus;
  }

  State kicked = start;
  kicked[0] = cell.stimulus;
  TimeSeries beat = until_crossing(model, cell, kicked, -cell.sign, longest_beat).history;
  // One cell may not recover, or its integrator may stick at a switch.
  const bool has_ended = cell.sign * (beat.states.back()[0] - cell.level) <= 0;
  cell.duration = has_ended ? std::max(beat.length(), front_time) : usual_beat;
  beat.add(2 * beat.length(), start);
  cell.cable.sizes = beat.ranges();
  for (unsigned int i = 1; i < start.size(); ++i)
    cell.cable.sizes[i] = std::max(cell.cable.sizes[i], std::abs(start[i]));
  return cell;
}

Excitability of_plane_wave(const ModelSettings &model) {
  // As for the heart's 2 cm, a front has then settled long before it is timed.
  constexpr double usual_lengths = 200;
  const PlaneWave &wave = *model.medium->plane_wave;
  if (!wave.has_wave())
    throw NoResult(wave.absence);
  if (!wave.rest)
    throw NoResult("The medium fires by itself: it has no rest state to be paced from. Task = "
                   "pulse with a Pulse/Wavelength gives its wave trains.");
  const Excitation seen = Excitation::of(*model.medium, model.coefficients);
  const unsigned int a = wave.activator;
  Excitability medium{{usual_lengths * seen.scales.length,
                       model.initial_state.value_or(seen.recovered), seen.scales.range,
                       1 / seen.scales.front_rate},
                      a};
  medium.duration = seen.duration;
  set_swing((wave.upstroke_sign > 0 ? wave.history.highest(a) : wave.history.lowest(a)) -
                medium.cable.initial_state[a],
            medium);
  medium.level = wave.history.middle(a);
  return medium;
}

} // namespace

std::optional<double> Excitability::wait(const ModelSettings &model, const double time) {
  const TimeSeries alone = until_crossing(model, *this, cable.initial_state, sign, time).history;
  if (sign * (alone.states.back()[activator] - level) >= 0)
    return alone.times.back();
  cable.initial_state = alone.states.back();
  return std::nullopt;
}

Excitability Excitability::of(const ModelSettings &model) {
  // A Purkinje fibre's own beat takes some seconds. And a kick that fails to fire one cell tells
  // nothing of a front's duration.
  constexpr double durations_to_watch = 20;
  Excitability medium = model.cell ? of_cell(model) : of_plane_wave(model);
  medium.patience = std::max(durations_to_watch * medium.duration, model.cell ? longest_beat : 0);
  medium.own_firing = Excitability(medium).wait(model, medium.patience);
  return medium;
}

} // namespace spirula
