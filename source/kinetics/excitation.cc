#include <spirula/base/errors.h>
#include <spirula/kinetics/excitation.h>
#include <spirula/kinetics/point_kinetics.h>

#include <cmath>
#include <utility>

namespace spirula {

namespace {

using State = Excitation::State;

/// Where a point ends up that starts next to the tip's values.
struct Attractor {
  Attractor(const PointKinetics &kinetics, unsigned int n_species);

  State last;
  /// The state on the way with the least inhibitor.
  State most_recovered;
  /// If it ends on a cycle. `last` is then on an upstroke.
  bool oscillates = false;
};

Attractor::Attractor(const PointKinetics &kinetics, const unsigned int n_species)
    : last(n_species, 0.) {
  const double level = kinetics.tip[0], inhibitor_level = kinetics.tip[1];
  // A cycle has settled when its amplitude repeats this well. Rest is tested for now and then.
  constexpr double cycle_tolerance = 2e-3, rest_tolerance = 1e-8;
  constexpr unsigned int steps_between_tests = 200;
  // The tip's values can be an unstable equilibrium.
  const double size = std::abs(level) + std::abs(inhibitor_level);
  last[0] = level - 1e-4 * (level != 0 ? level : size > 0 ? size : 1);
  last[1] = inhibitor_level;
  const double inhibitor_sign = kinetics.jacobian(last)[n_species] < 0 ? -1 : 1;
  most_recovered = last;

  State earlier = last, before = last;
  double time = 0, swing = 0, last_swing = 0, widest_swing = 0;
  unsigned int n_steps = 0, n_cycles = 0;
  kinetics.follow(last, time, [&] {
    if (inhibitor_sign * last[1] < inhibitor_sign * most_recovered[1])
      most_recovered = last;
    swing = std::max(swing, std::abs(last[1] - inhibitor_level));
    widest_swing = std::max(widest_swing, swing);
    if (before[0] < level && last[0] >= level) {
      oscillates = ++n_cycles > 2 && std::abs(swing / last_swing - 1) < cycle_tolerance;
      last_swing = std::exchange(swing, 0);
    }
    before = last;
    if (++n_steps % steps_between_tests != 0)
      return !oscillates;
    const double change = std::abs(last[1] - std::exchange(earlier, last)[1]);
    return !oscillates && change > rest_tolerance * widest_swing;
  });
}

Scales measure_scales(const PointKinetics &kinetics, const std::vector<State> &states,
                      const double diffusion) {
  const std::size_t n = states[0].size();
  Scales scales;
  for (unsigned int i = 0; i < n; ++i) {
    const auto [low, high] = std::minmax_element(
        states.begin(), states.end(), [i](const State &a, const State &b) { return a[i] < b[i]; });
    scales.range.push_back((*high)[i] > (*low)[i] ? (*high)[i] - (*low)[i] : 1);
  }
  scales.rate.assign(n, 0);
  for (const State &state : states) {
    const std::vector<double> jacobian = kinetics.jacobian(state);
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < (i == 0 ? 1 : n); ++j)
        scales.rate[i] = std::max(scales.rate[i], std::abs(jacobian[i * n + j]) * scales.range[j] /
                                                      scales.range[i]);
  }
  for (double &rate : scales.rate)
    rate = rate > 0 ? rate : scales.rate[0];
  scales.length = std::sqrt(diffusion / scales.rate[0]);
  return scales;
}

/// The activator's largest rate of growth, on the way from a state to beyond the tip's level.
double upstroke_rate(const PointKinetics &kinetics, const State &recovered) {
  State state = recovered;
  double rate = 0;
  for (unsigned int k = 1; k <= 15; ++k) {
    state[0] = recovered[0] + 0.1 * k * (kinetics.tip[0] - recovered[0]);
    rate = std::max(rate, kinetics.jacobian(state)[0]);
  }
  return rate;
}

} // namespace

Excitation::Excitation(const Medium &medium, const Tuning &tuning) {
  const PointKinetics kinetics(medium, tuning);
  const Attractor attractor(kinetics, medium.n_species());
  recovered = attractor.most_recovered;
  const double diffusion = medium.diffusion(tuning)[0];
  if (attractor.oscillates) {
    record_cycle(kinetics, attractor.last);
    scales = measure_scales(kinetics, states, diffusion);
    // With a fast activator, waves are triggered as in an excitable medium, long before the cycle
    // ends.
    constexpr double least_separation_of_rates = 5;
    if (scales.rate[0] * scales.slow_time() > least_separation_of_rates) {
      period = 0;
      recovered = attractor.most_recovered;
      record_pulse(kinetics);
    }
  } else {
    State rest = attractor.last;
    const double rate = kinetics.settle(rest);
    if (rate > 0 &&
        std::abs(rest[0] - attractor.last[0]) < 0.01 * std::abs(rest[0] - kinetics.tip[0])) {
      recovered = rest;
      recovery_rate = rate;
    }
    record_pulse(kinetics);
  }

  scales = measure_scales(kinetics, states, diffusion);
  const double growth = upstroke_rate(kinetics, recovered);
  speed = std::sqrt(diffusion * (growth > 0 ? growth : scales.rate[0]));
  if (!(speed > 0 && duration > 0 && std::isfinite(scales.length)))
    throw NoResult("The activator does not react to itself, so the medium is not excitable.");
}

void Excitation::record_cycle(const PointKinetics &kinetics, State state) {
  times = {0};
  states = {state};
  kinetics.follow(state, period, [&] {
    times.push_back(period);
    states.push_back(state);
    recovered[0] = std::min(recovered[0], state[0]);
    if (duration == 0 && state[0] < kinetics.tip[0])
      duration = period;
    return duration == 0 || state[0] < kinetics.tip[0];
  });
}

void Excitation::record_pulse(const PointKinetics &kinetics) {
  State state = recovered;
  double time = 0;
  times.clear();
  states.clear();
  const auto record = [&] {
    times.push_back(time);
    states.push_back(state);
  };
  // 0 when recovered, and 1 at the tip's level.
  const auto level = [&](const unsigned int i) {
    return (state[i] - recovered[i]) / (kinetics.tip[i] - recovered[i]);
  };

  // In a wave, diffusion makes the upstroke, and ends the plateau when the back is as fast as the
  // front. The tip's inhibitor level, where a front stalls, lies about half way there.
  constexpr double kick = 1.5, inhibitor_at_back = 1.9, least_inhibitor_rise = 0.2;
  state[0] += kick * (kinetics.tip[0] - recovered[0]);
  record();
  kinetics.follow(state, time, [&] {
    record();
    const bool has_stalled = states.size() > 100 && std::abs(state[1] - states.end()[-50][1]) <
                                                        1e-4 * std::abs(state[1] - recovered[1]);
    return level(0) > 1 && level(1) < inhibitor_at_back && !has_stalled;
  });
  duration = time;
  if (!(level(1) > least_inhibitor_rise))
    throw NoResult("The medium is not excitable, or is too stiff: the inhibitor does not rise "
                   "while the activator is up. Check the model's constants and its tip values.");

  state[0] = recovered[0];
  kinetics.follow(state, time, [&] {
    record();
    return level(1) > 1e-3 && level(0) < 0.5;
  });
}

State Excitation::at(double time) const {
  if (period > 0)
    time -= period * std::floor(time / period);
  const std::size_t next = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  if (next == 0 || next == times.size())
    return period > 0 ? states[0] : recovered;
  const double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  State state = states[next - 1];
  for (unsigned int i = 0; i < state.size(); ++i)
    state[i] += share * (states[next][i] - state[i]);
  return state;
}

State rest_state(const Medium &medium, const Tuning &tuning, State guess) {
  PointKinetics(medium, tuning).settle(guess);
  return guess;
}

} // namespace spirula
