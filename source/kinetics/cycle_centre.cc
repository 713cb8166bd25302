#include <spirula/base/errors.h>
#include <spirula/kinetics/cycle_centre.h>
#include <spirula/kinetics/point_kinetics.h>

#include <cmath>

namespace spirula {

namespace {

using State = PointKinetics::State;

/// The ranges that the species cover in a stretch of their orbit.
struct Extent {
  Extent(const PointKinetics &kinetics, State &state) : low(state), high(state) {
    // Some tens of turns, at the integrator's tolerance.
    constexpr unsigned int n_steps = 3000;
    double time = 0;
    unsigned int step = 0;
    kinetics.follow(state, time, [&] {
      for (unsigned int i = 0; i < state.size(); ++i) {
        low[i] = std::min(low[i], state[i]);
        high[i] = std::max(high[i], state[i]);
      }
      return ++step < n_steps;
    });
  }

  double width(const unsigned int i) const { return high[i] - low[i]; }
  double middle(const unsigned int i) const { return (low[i] + high[i]) / 2; }

  State low, high;
};

std::optional<Extent> cycle_of(const PointKinetics &kinetics, const unsigned int n_species) {
  // At rest, the integrator jitters by about its tolerance.
  constexpr double least_share_of_transient = 1e-3, allowed_change = 0.05;
  // Positive, and on no symmetry's axis.
  State state;
  for (unsigned int i = 0; i < n_species; ++i)
    state.push_back(1. / (i + 2));
  const Extent transient(kinetics, state), earlier(kinetics, state), later(kinetics, state);
  for (unsigned int i = 0; i < 2; ++i)
    if (!(later.width(i) > least_share_of_transient * transient.width(i) &&
          std::abs(later.width(i) / earlier.width(i) - 1) < allowed_change))
      return std::nullopt;
  return later;
}

std::array<double, 2> centre_of(const Extent &cycle, const PointKinetics &kinetics) {
  // In shares of the cycle's width. A symmetric model has its tip exactly on the equilibrium.
  constexpr double near = 0.1, rounding = 1e-9;
  State equilibrium;
  for (unsigned int i = 0; i < cycle.low.size(); ++i)
    equilibrium.push_back(cycle.middle(i));
  kinetics.settle(equilibrium);
  std::array<double, 2> centre{};
  for (unsigned int i = 0; i < 2; ++i) {
    if (!(std::abs(equilibrium[i] - cycle.middle(i)) < near * cycle.width(i)))
      return {cycle.middle(0), cycle.middle(1)};
    centre[i] = std::abs(equilibrium[i]) < rounding * cycle.width(i) ? 0 : equilibrium[i];
  }
  return centre;
}

} // namespace

std::optional<std::array<double, 2>> cycle_centre(const std::shared_ptr<const Kinetics> &kinetics) {
  const Medium medium(kinetics, /*usual_diffusion=*/1);
  Tuning tuning;
  for (const Constant &constant : medium.constants)
    tuning.constants.push_back(constant.value);
  const PointKinetics point(medium, tuning);
  try {
    const std::optional<Extent> cycle = cycle_of(point, medium.n_species());
    return cycle ? std::optional(centre_of(*cycle, point)) : std::nullopt;
  } catch (const NoResult &) {
    return std::nullopt;
  }
}

} // namespace spirula
