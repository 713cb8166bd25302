// Excitation::of_point.

#include <spirula/base/errors.h>
#include <spirula/kinetics/excitation.h>
#include <spirula/kinetics/point_kinetics.h>

#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include <cmath>
#include <utility>

namespace spirula {

namespace {

struct PointKinetics {
  PointJacobian jacobian(const State &state) const { return {medium, tuning, state}; }

  /// Integrates until `keep_going`, which sees every step, says no, or the steps run out. Throws
  /// NoResult if the state blows up.
  void follow(State &state, double &time, const std::function<bool()> &keep_going) const {
    namespace odeint = boost::numeric::odeint;
    constexpr unsigned int max_steps = 100000;
    auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(1e-10, 1e-7);
    const auto system = [this](const State &now, State &rates, double /*time*/) {
      medium.rates(now.data(), tuning, rates.data());
    };
    const double first_step = 1e-3 / (1e-12 + jacobian(state).fastest_rate());
    double step = first_step;
    for (unsigned int k = 0; k < max_steps; ++k) {
      step = std::min(step, 1e7 * first_step);
      if (stepper.try_step(system, state, time, step) != odeint::success)
        continue;
      if (!std::all_of(state.begin(), state.end(), [](double x) { return std::abs(x) < 1e30; }))
        throw NoResult("The kinetics blow up, or are not defined, on the way from the tip's values "
                       "to rest. Check the model's constants and its tip values.");
      if (!keep_going())
        return;
    }
  }

  const Medium &medium;
  const Tuning &tuning;
  const std::array<double, 2> tip = medium.tip(tuning).levels;
};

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
  const double inhibitor_sign = kinetics.jacobian(last)(1, 0) < 0 ? -1 : 1;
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
    const PointJacobian jacobian = kinetics.jacobian(state);
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < (i == 0 ? 1 : n); ++j)
        scales.rate[i] =
            std::max(scales.rate[i], std::abs(jacobian(i, j)) * scales.range[j] / scales.range[i]);
  }
  for (double &rate : scales.rate)
    rate = rate > 0 ? rate : scales.rate[0];
  scales.front_rate = scales.rate[0];
  scales.length = std::sqrt(diffusion / scales.front_rate);
  return scales;
}

/// The activator's largest rate of growth, on the way from a state to beyond the tip's level.
double upstroke_rate(const PointKinetics &kinetics, const State &recovered) {
  State state = recovered;
  double rate = 0;
  for (unsigned int k = 1; k <= 15; ++k) {
    state[0] = recovered[0] + 0.1 * k * (kinetics.tip[0] - recovered[0]);
    rate = std::max(rate, kinetics.jacobian(state)(0, 0));
  }
  return rate;
}

void record_cycle(const PointKinetics &kinetics, State state, Excitation &excitation) {
  double &period = excitation.period, &duration = excitation.duration;
  excitation.course.add(0, state);
  kinetics.follow(state, period, [&] {
    excitation.course.add(period, state);
    excitation.recovered[0] = std::min(excitation.recovered[0], state[0]);
    if (duration == 0 && state[0] < kinetics.tip[0])
      duration = period;
    return duration == 0 || state[0] < kinetics.tip[0];
  });
}

void record_pulse(const PointKinetics &kinetics, Excitation &excitation) {
  const State &recovered = excitation.recovered;
  const std::vector<State> &states = excitation.course.states;
  State state = recovered;
  double time = 0;
  excitation.course = {};
  const auto record = [&] { excitation.course.add(time, state); };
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
  excitation.duration = time;
  if (!(level(1) > least_inhibitor_rise))
    throw NoResult("At a point, the second species does not rise while the first is up. Check the "
                   "model's constants and its tip values.");

  state[0] = recovered[0];
  kinetics.follow(state, time, [&] {
    record();
    return level(1) > 1e-3 && level(0) < 0.5;
  });
}

} // namespace

Excitation Excitation::of_point(const Medium &medium, const Tuning &tuning) {
  const PointKinetics kinetics{medium, tuning};
  const Attractor attractor(kinetics, medium.n_species());
  Excitation result;
  result.recovered = attractor.most_recovered;
  const double diffusion = medium.diffusivity(tuning, 0);
  if (attractor.oscillates) {
    record_cycle(kinetics, attractor.last, result);
    const Scales scales = measure_scales(kinetics, result.course.states, diffusion);
    // With a fast activator, waves are triggered as in an excitable medium, long before the cycle
    // ends.
    constexpr double least_separation_of_rates = 5;
    result.is_phase_wave = scales.front_rate * scales.slow_time() <= least_separation_of_rates;
    if (!result.is_phase_wave) {
      result.period = 0;
      result.recovered = attractor.most_recovered;
      record_pulse(kinetics, result);
    }
  } else {
    const auto rest =
        equilibrium_near(medium, tuning, attractor.last, State(medium.n_species(), 1.));
    const double rate = rest ? kinetics.jacobian(*rest).decay_rate() : 0;
    if (rate > 0 &&
        std::abs((*rest)[0] - attractor.last[0]) < 0.01 * std::abs((*rest)[0] - kinetics.tip[0])) {
      result.recovered = *rest;
      result.recovery_rate = rate;
    }
    record_pulse(kinetics, result);
  }

  result.scales = measure_scales(kinetics, result.course.states, diffusion);
  const double growth = upstroke_rate(kinetics, result.recovered);
  result.speed = std::sqrt(diffusion * (growth > 0 ? growth : result.scales.front_rate));
  if (!(result.speed > 0 && result.duration > 0 && std::isfinite(result.scales.length)))
    throw NoResult("The first species does not both diffuse and react to itself.");
  return result;
}

} // namespace spirula
