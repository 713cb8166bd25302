#include <spirula/base/errors.h>

#include "waves/curves/locus.h"
#include "waves/flowers/kick.h"
#include "waves/flowers/orbit_branch.h"

namespace spirula {

namespace {

/// Where the flower opens into a line.
class ResonanceLocus : public Locus {
public:
  using Locus::Locus;

  LocusPoint first(double /*direction*/, const std::optional<Wave> &saved) override {
    constexpr unsigned int most_steps = 60;
    OrbitBranch branch(orbit_by_simulation(first_kicked(saved, problem), /*may_be_unstable=*/true,
                                           problem, [](const Kicked &) {}),
                       parameters[1], 1, problem.settings);
    // The first step shows which way ν falls in size.
    for (unsigned int step = 0; step < most_steps; ++step) {
      const double value = branch.value(), frequency = branch.orbit().flower_frequency();
      branch.step();
      const double next = branch.orbit().flower_frequency();
      slopes[1] = (next - frequency) / (branch.value() - value);
      if (next * frequency <= 0)
        return located(branch.orbit(), 1);
      if (step == 0 && std::abs(next) > std::abs(frequency))
        branch.turn_back();
    }
    throw NoResult(fmt::format("The flower's frequency does not change its sign up to {} = {:.6g}.",
                               problem.settings.name_of(parameters[1]), branch.value()));
  }

  LocusPoint next(const TwoValues &guess, const unsigned int free) override {
    // An orbit on the way costs far less than a point of the locus.
    constexpr double least_share = 0.15;
    const TwoValues from = values_in(orbit.wave.scalars);
    Orbit near = orbit;
    std::string failure;
    const auto close_at = [&](const double share) {
      try {
        near = closed_at(near, {(1 - share) * from[0] + share * guess[0],
                                (1 - share) * from[1] + share * guess[1]});
        return true;
      } catch (const NoResult &cause) {
        failure = cause.what();
        return false;
      }
    };
    return walk(close_at, 1, least_share) ? located(near, free) : throw NoResult(failure);
  }

  std::string figure_name() const override { return "modulation_period"; }

  State state() const override {
    std::vector<double> numbers = orbit.numbers();
    numbers.insert(numbers.end(), slopes.begin(), slopes.end());
    return {{orbit.wave}, numbers};
  }

  void restore(const State &state) override {
    orbit = Orbit::from(state.waves.at(0), state.numbers);
    slopes = {state.numbers.end()[-2], state.numbers.back()};
  }

private:
  Orbit closed_at(const Orbit &near, const TwoValues &values) const {
    const MeshSettings &mesh = problem.settings.mesh;
    Orbit guess = refitted(near, first_degree(mesh, /*is_near_onset=*/false), mesh);
    guess.wave.scalars = with_values(guess.wave, values).scalars;
    guess.rescale();
    return shoot(guess, path_tolerance).orbit;
  }

  LocusPoint located(const Orbit &near, const unsigned int free) {
    const auto [value, meander] =
        locate_resonance(near, parameters[free], slopes[free], problem.settings);
    orbit = meander.rough;
    return solved_point(values_in(orbit.wave.scalars), free, value, meander.orbit.period);
  }

  Orbit orbit;
  /// Of ν, by each parameter; 0 until it is known.
  TwoValues slopes{};
};

const Register<LocusMaker> resonance_locus("resonance", make_locus<ResonanceLocus>);

} // namespace

} // namespace spirula
