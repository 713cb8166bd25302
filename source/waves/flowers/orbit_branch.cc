#include "waves/flowers/orbit_branch.h"

#include "discretization/frozen/core.h"
#include "waves/flowers/flower.h"
#include "waves/flowers/orbit_refinement.h"
#include "waves/flowers/shooting.h"

namespace spirula {
namespace {

/// Steps, as shares of the parameter's scale.
constexpr double first_share = 3e-3, longest_share = 0.05;

/// The drift speed over the tip's own. It is about 0.2 in a full flower, and follows a square root
/// at an onset.
double amplitude_of(const Orbit &orbit) {
  const Flower flower(orbit);
  return flower.drift_speed / (orbit.omega() * flower.excursion);
}

struct OrbitFamily : Family {
  OrbitFamily(Orbit orbit, const Scalar &parameter, const Settings &settings)
      : orbit(std::move(orbit)), parameter(parameter), settings(settings),
        square(std::pow(amplitude_of(this->orbit), 2)) {}

  Coordinates coordinates() const override {
    return {orbit.wave.scalars[parameter], orbit.period, orbit.motion.angle, square};
  }

  Coordinates scales() const override {
    constexpr double share_of_turn = 0.03;
    return {longest_share * orbit.wave.scale_of(parameter), share_of_turn * orbit.period,
            share_of_turn * 2 * pi, infinity};
  }

  double longest_step(const Coordinates &forward,
                      const std::optional<double> target) const override {
    // A step goes most of the way to an onset. The branch ends at an amplitude of 0.05, on which
    // the mesh has little effect as yet.
    constexpr double share_of_way = 0.7, last_square = 2.5e-3;
    if (forward[3] == 0)
      return infinity;
    // Away from an onset, the square may only double: from further below, the iteration goes to the
    // rigid spiral.
    const double to_zero = square / std::abs(forward[3]);
    if (forward[3] > 0)
      return to_zero;
    if (square < last_square &&
        (!target || to_zero < std::abs((*target - coordinates()[0]) / forward[0])))
      throw AtOnset(fmt::format("The meander ends at an onset near {:.5g}", coordinates()[0]));
    return share_of_way * to_zero;
  }

  Orbit predicted(const Coordinates &at) const {
    constexpr double square_near_onset = 0.025;
    const bool is_near_onset = std::min(square, at[3]) < square_near_onset;
    Orbit guess = refitted(orbit, first_degree(settings.mesh, is_near_onset), settings.mesh);
    guess.period = at[1];
    // The further turn is about the tip.
    const RigidMotion to_tip{0, core_of(guess.wave).tip};
    guess.motion =
        guess.motion * to_tip * RigidMotion{at[2] - orbit.motion.angle, Point()} * to_tip.inverse();
    guess.wave.scalars[parameter] = at[0];
    guess.rescale();
    return guess;
  }

  Neighbour correct(const Step &step) const override {
    constexpr double least_share_of_expected = 0.2;
    if (!orbit.wave.medium->admits(parameter.index, step.prediction[0]))
      return Neighbour::none("The constant is at its bound.");
    std::shared_ptr<OrbitFamily> next;
    try {
      const auto arclength =
          step.holds_parameter ? std::nullopt : std::optional(Arclength{parameter, step});
      next = std::make_shared<OrbitFamily>(
          shoot(predicted(step.prediction), path_tolerance, arclength).orbit, parameter, settings);
    } catch (const NoResult &failure) {
      return Neighbour::none(fmt::format("At the last try, {}.", failure.what()));
    }
    if (next->square < least_share_of_expected * step.prediction[3])
      return Neighbour::none("The iteration went towards the rigid spiral.");

    orbit.wave.context->progress("  {} = {:<12.8g} T = {:<10.6g} nu = {:.5f}",
                                 settings.name_of(parameter), next->coordinates()[0],
                                 next->orbit.period, next->orbit.flower_frequency());
    Neighbour found{next};
    // A change of the degree would spoil the slopes.
    found.gives_secant = next->orbit.degree() == orbit.degree();
    return found;
  }

  Orbit orbit;
  Scalar parameter;
  const Settings &settings;
  /// Of the amplitude.
  double square;
};

/// An S-shaped branch turns again within so many steps of a fold.
constexpr unsigned int patience = 10;

} // namespace

OrbitBranch::OrbitBranch(const Orbit &start, const Scalar &parameter, const double direction,
                         const Settings &settings)
    : Follower(std::make_shared<OrbitFamily>(start, parameter, settings),
               Bearing::along_parameter(4, direction, first_share / longest_share),
               {settings.name_of(parameter), patience}) {}

const Orbit &OrbitBranch::orbit() const {
  return as<OrbitFamily>().orbit;
}

void OrbitBranch::adopt(const Orbit &better) {
  const auto &family = as<OrbitFamily>();
  solution = std::make_shared<OrbitFamily>(better, family.parameter, family.settings);
}

/// The step and the slopes are by the parameter. The square only keeps its place in the format.
std::vector<double> OrbitBranch::save() const {
  Follower ahead = *this;
  ahead.look_ahead();
  const Coordinates slopes = ahead.bearing.heading / ahead.bearing.heading[0];
  return {ahead.bearing.direction,
          bearing.size / std::abs(slopes / solution->scales()).max(),
          as<OrbitFamily>().square,
          slopes[1],
          slopes[2],
          slopes[3]};
}

void OrbitBranch::restore(const std::vector<double> &numbers) {
  const Coordinates slopes{1, numbers.at(3), numbers.at(4), numbers.at(5)};
  bearing = {numbers[0] * slopes, numbers[0],
             numbers[1] * std::abs(slopes / solution->scales()).max()};
}

Resonance locate_resonance(const Orbit &near, const Scalar &parameter, double &slope,
                           const Settings &settings) {
  OrbitBranch branch(near, parameter, 1, settings);
  // Far from any onset, no step need be cautious.
  branch.bearing.size = 1;

  // The first level is cheap, and leaves the others little to do.
  constexpr double rough_tolerance = 1e-3;
  const double scale = near.wave.scale_of(parameter);
  ZeroSearch rough(scale, rough_tolerance, slope);
  const std::optional<Measured> start = rough.from(branch.value(), [&](const double value) {
    branch.go_to(value);
    return Measured{branch.orbit().flower_frequency(), {path_tolerance * branch.orbit().omega()}};
  });

  std::optional<Meander> meander;
  ZeroSearch fine(scale, settings.mesh.tolerance, rough.slope);
  const auto frequency_at = [&](const double value) {
    branch.go_to(value);
    meander = refine(branch.orbit(), settings.mesh, Multipliers::unwanted);
    branch.adopt(meander->rough);
    return Measured{meander->orbit.flower_frequency(), {meander->frequency_error()}};
  };
  const std::optional<Measured> zero = start ? fine.from(start->value, frequency_at) : std::nullopt;
  if (!zero || !meander)
    throw NoResult("The resonance could not be located. Try a smaller Mesh/Tolerance.");
  slope = fine.slope;
  return {*zero, *meander};
}

} // namespace spirula
