#include "model/medium/overshoot.h"

#include "model/medium/point_kinetics.h"
#include "numerics/paths/events.h"

#include <cmath>

namespace spirula {

namespace {

class Strays {
public:
  static constexpr double largest_share = 0.1;

  Strays(const Medium &medium, const Coefficients &coefficients, const Excitation &excitation)
      : medium(medium), coefficients(coefficients), scales(excitation.scales),
        states(excitation.history.samples(n_samples)),
        fastest(*std::max_element(scales.rate.begin(), scales.rate.end())) {
    for (const State &state : states)
      fastest = std::max(fastest, PointJacobian(medium, coefficients, state).fastest_rate());
  }

  /// The search goes upwards, as all may look well again beyond a pole.
  double harmless_share(const unsigned int species, const double sign) const {
    constexpr double least = 1e-4, growth = 1.4;
    double share = least;
    while (share < largest_share && is_harmless(species, sign * growth * share))
      share *= growth;
    return std::min(share, largest_share);
  }

  double invariant_value(const unsigned int i, const double sign) const {
    constexpr double rounding = 1e-10;
    const auto rate_at = [&](State state, const double value) {
      State rates(state.size());
      state[i] = value;
      medium.rates(state.data(), coefficients, rates.data());
      return rates[i];
    };
    const State &extreme =
        *std::max_element(states.begin(), states.end(), [&](const State &a, const State &b) {
          return sign * a[i] < sign * b[i];
        });
    const std::optional<Measured> root =
        ZeroSearch(scales.range[i], rounding).from(extreme[i], [&](const double value) {
          return Measured{rate_at(extreme, value), {}};
        });
    const auto stands_still = [&](const State &state) {
      return std::abs(rate_at(state, root->value)) < rounding * fastest * scales.range[i];
    };
    const bool is_beyond =
        root && sign * (root->value - extreme[i]) > -largest_share * scales.range[i];
    return is_beyond && std::all_of(states.begin(), states.end(), stands_still) ? root->value
                                                                                : sign * HUGE_VAL;
  }

private:
  static constexpr unsigned int n_samples = 40;

  bool is_harmless(const unsigned int i, const double share) const {
    // A simple pole quadruples the rate half way to it.
    constexpr double harmless_factor = 4;
    return std::all_of(states.begin(), states.end(), [&](State state) {
      state[i] += share * scales.range[i];
      return std::abs(PointJacobian(medium, coefficients, state)(i, i)) < harmless_factor * fastest;
    });
  }

  const Medium &medium;
  const Coefficients &coefficients;
  const Scales &scales;
  const std::vector<State> states;
  double fastest;
};

} // namespace

double harmless_overshoot(const Medium &medium, const Coefficients &coefficients,
                          const Excitation &excitation) {
  const Strays strays(medium, coefficients, excitation);
  double share = Strays::largest_share;
  for (unsigned int i = 0; i < medium.n_species(); ++i)
    share = std::min({share, strays.harmless_share(i, -1), strays.harmless_share(i, 1)});
  return share;
}

std::pair<double, double> harmless_values(const unsigned int species, const Medium &medium,
                                          const Coefficients &coefficients,
                                          const Excitation &excitation) {
  const Strays strays(medium, coefficients, excitation);
  const auto reach = [&](const double sign) {
    const double share = strays.harmless_share(species, sign);
    return share < Strays::largest_share ? share * excitation.scales.range[species] : HUGE_VAL;
  };
  return {excitation.history.lowest(species) - reach(-1),
          excitation.history.highest(species) + reach(1)};
}

std::pair<double, double> invariant_values(const unsigned int species, const Medium &medium,
                                           const Coefficients &coefficients,
                                           const Excitation &excitation) {
  for (const auto &[target, source] : medium.diffusion_entries)
    if (target == species && source != species)
      return {-HUGE_VAL, HUGE_VAL};
  const Strays strays(medium, coefficients, excitation);
  return {strays.invariant_value(species, -1), strays.invariant_value(species, 1)};
}

} // namespace spirula
