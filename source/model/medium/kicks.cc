#include "model/medium/kicks.h"

#include "model/medium/point_kinetics.h"
#include "model/medium/trajectory.h"

namespace spirula {

namespace {

/// Shifts go from 2 to the minus this, to 2 to this.
constexpr int largest_exponent = 100;
/// A smaller share of a species' value could be lost in rounding.
constexpr double above_rounding = 1e-6;

/// The largest change in the rate of a loop of one or two species, which has no units but time.
double change_of_rates(const PointJacobian &from, const PointJacobian &to, const unsigned int n) {
  double change = 0;
  for (unsigned int i = 0; i < n; ++i) {
    change = std::max(change, std::abs(to(i, i) - from(i, i)));
    for (unsigned int j = 0; j < i; ++j)
      change = std::max(change, std::sqrt(std::abs(to(i, j) * to(j, i) - from(i, j) * from(j, i))));
  }
  return change;
}

/// For what those rates do not show: a step, or a longer loop.
std::optional<double> shift_off_tangent(const Medium &medium, const Coefficients &coefficients,
                                        const State &equilibrium, const unsigned int species,
                                        const int sign) {
  const PointJacobian slopes(medium, coefficients, equilibrium);
  const auto rates_at = [&](const double shift) {
    State state = equilibrium, rates = equilibrium;
    state[species] += shift;
    medium.rates(state.data(), coefficients, rates.data());
    return rates;
  };
  const State at_rest = rates_at(0);
  for (int exponent = -largest_exponent; exponent <= largest_exponent; ++exponent) {
    const double shift = std::ldexp(sign, exponent);
    if (std::abs(shift) <= above_rounding * std::abs(equilibrium[species]))
      continue;
    const State rates = rates_at(shift);
    for (unsigned int i = 0; i < rates.size(); ++i)
      if (const double linear = slopes(i, species) * shift;
          (i == species || linear != 0) &&
          std::abs(rates[i] - at_rest[i] - linear) > std::abs(linear) / 2)
        return shift;
  }
  return std::nullopt;
}

/// Follows a kicked state until the activator has fallen back, or has risen and slowed down.
std::optional<Upstroke> upstroke_after(const Medium &medium, const Coefficients &coefficients,
                                       State state, const double kick) {
  constexpr double fallen_back = 0.2, slowed_down = 0.1;
  // Beyond this gain the state is running away, and only rounding would slow it down.
  constexpr double runaway = 1e10;
  const unsigned int a = medium.activator;
  const double rest = std::exchange(state[a], state[a] + kick);
  double steepest = 0;
  const Trajectory orbit(medium, coefficients, state, [&](const TimeSeries &history) {
    const auto now = history.states.end() - 1;
    const double step = history.times.back() - history.times.end()[-2];
    const double slope = (now[0][a] - now[-1][a]) / step / kick;
    steepest = std::max(steepest, slope);
    return (now[0][a] - rest) / kick > fallen_back &&
           !(steepest > 0 && slope < slowed_down * steepest);
  });
  if ((orbit.end != Trajectory::End::stopped && orbit.end != Trajectory::End::at_rest) ||
      orbit.history.span(a) > runaway * std::abs(kick))
    return std::nullopt;
  return Upstroke{orbit.history.states.back(), steepest * std::abs(kick)};
}

} // namespace

std::optional<double> nonlinear_shift(const Medium &medium, const Coefficients &coefficients,
                                      const State &equilibrium, const unsigned int species,
                                      const int sign) {
  // At a kink, as of max(u, 0), the rates that count are those on the side of the shift.
  State beside = equilibrium;
  beside[species] += sign * std::max(std::ldexp(1, -largest_exponent),
                                     above_rounding * std::abs(equilibrium[species]));
  const PointJacobian at_rest(medium, coefficients, beside);
  // Beside a very fast species, the one that matters may never change the rates by much.
  for (const double share_of_fastest : {0.25, 1e-3, 1e-6})
    for (int exponent = -largest_exponent; exponent <= largest_exponent; ++exponent) {
      State state = beside;
      state[species] += std::ldexp(sign, exponent);
      const PointJacobian shifted(medium, coefficients, state);
      if (!shifted.is_finite() || change_of_rates(at_rest, shifted, state.size()) >
                                      share_of_fastest * at_rest.fastest_rate())
        return std::ldexp(sign, exponent);
    }
  return shift_off_tangent(medium, coefficients, equilibrium, species, sign);
}

std::optional<Upstroke> strongest_upstroke(const Medium &medium, const Coefficients &coefficients,
                                           const State &rest, const int sign) {
  // A threshold lies within so many factors of √2 of the first sign of nonlinearity.
  constexpr int rungs_below = 16, rungs_above = 30;
  // A huge kick may gain a little more, as it uses up a substrate faster, but is like no wave.
  constexpr double least_gain = 0.1, price_of_kick = 0.25;
  const unsigned int a = medium.activator;
  const std::optional<double> scale = nonlinear_shift(medium, coefficients, rest, a, sign);
  std::optional<Upstroke> best;
  double best_merit = 0;
  for (int rung = -rungs_below; scale && rung <= rungs_above; ++rung) {
    const double kick = *scale * std::exp2(rung / 2.);
    const std::optional<Upstroke> upstroke = upstroke_after(medium, coefficients, rest, kick);

    if (!upstroke)
      break;
    const double gain = sign * (upstroke->top[a] - rest[a] - kick);
    if (gain < least_gain * std::abs(kick)) {
      // Without a sharp threshold, a kick beyond the best upstroke so far may gain far more.
      if (best && kick / (best->top[a] - rest[a]) > 1)
        break;
      continue;
    }
    if (const double merit = gain - price_of_kick * std::abs(kick); !best || merit > best_merit) {
      best = upstroke;
      best_merit = merit;
    }
  }
  return best;
}

} // namespace spirula
