#include "model/medium/overshoot.h"

#include "model/medium/point_kinetics.h"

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

} // namespace spirula
