#include <spirula/kinetics/overshoot.h>
#include <spirula/kinetics/point_kinetics.h>

#include <cmath>

namespace spirula {

double harmless_overshoot(const Medium &medium, const Tuning &tuning,
                          const Excitation &excitation) {
  // A simple pole quadruples the rate half way to it.
  constexpr double harmless_factor = 4, least = 1e-4, most = 0.1, growth = 1.4;
  // The pulse and as much again of its wake.
  constexpr unsigned int n_samples = 40;
  const PointKinetics kinetics(medium, tuning);
  const Scales &scales = excitation.scales;
  const std::size_t n = medium.n_species();
  const double fastest = *std::max_element(scales.rate.begin(), scales.rate.end());
  const auto is_harmless = [&](const double share) {
    for (unsigned int k = 0; k <= n_samples; ++k)
      for (std::size_t i = 0; i < n; ++i)
        for (const double sign : {-1, 1}) {
          Excitation::State state = k == 0 ? excitation.recovered
                                           : excitation.at(2 * excitation.duration * k / n_samples);
          state[i] += sign * share * scales.range[i];
          if (!(std::abs(kinetics.jacobian(state)[i * n + i]) < harmless_factor * fastest))
            return false;
        }
    return true;
  };
  // Upwards, as all may look well again beyond a pole.
  double share = least;
  while (share < most && is_harmless(growth * share))
    share *= growth;
  return std::min(share, most);
}

} // namespace spirula
