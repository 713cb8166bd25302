#include "waves/branches/critical_point.h"

#include <spirula/base/errors.h>

#include "discretization/domains/arm.h"
#include "numerics/paths/follower.h"
#include "numerics/refinement/refinement.h"
#include "waves/spirals/transfer.h"

namespace spirula {

namespace {

using Callback = std::function<void(const Estimated &)>;

Wave required(const std::optional<Wave> &finger, const Scalar &parameter,
              const Settings &settings) {
  return finger ? *finger : throw NoResult(no_critical_value(parameter, settings));
}

/// The wall's effect is a series in 1/length that starts with the square. From the last three of
/// some lengths that double, Richardson's method removes two terms. The second serves as the error.
std::pair<double, double> extrapolated(const std::vector<double> &values) {
  const auto last = values.end();
  const double coarse = (4 * last[-2] - last[-3]) / 3, fine = (4 * last[-1] - last[-2]) / 3;
  const double limit = (8 * fine - coarse) / 7;
  return {limit, std::abs(limit - fine)};
}

/// The plane, as the limit of arms that double in length.
class GrowingArm : public Approximation {
public:
  GrowingArm(Wave finger, const Goal &goal, Problem &problem, const Callback &after_cycle)
      : finger(std::move(finger)), goal(goal), problem(problem), after_cycle(after_cycle) {}

  ErrorBar solve_and_estimate() override {
    // Extrapolation about doubles the meshes' errors, which leaves a third of the tolerance for
    // itself.
    point.finger =
        refine(finger, {goal.scalar, goal.closure, goal.tolerance / 3}, problem, after_cycle);
    values.push_back(point.finger.wave.scalars[goal.scalar]);
    point.value = {values.back(), point.finger.error.times(2)};
    point.value.error.boundary = std::abs(values.back());
    if (values.size() >= 3)
      std::tie(point.value.value, point.value.error.boundary) = extrapolated(values);
    return point.value.error;
  }

  double allowed_error() const override { return goal.tolerance * std::abs(point.value.value); }

  bool enlarge_domain() override {
    finger = required(
        straight_finger_on_arm(finger, 2 * finger.geometry().reach(), goal.scalar, problem),
        goal.scalar, problem.settings);
    return true;
  }

  CriticalPoint point;

private:
  Wave finger;
  const Goal &goal;
  Problem &problem;
  const Callback &after_cycle;
  std::vector<double> values;
};

} // namespace

std::string no_critical_value(const Scalar &parameter, const Settings &settings,
                              const std::string &seen) {
  return fmt::format(
      "No value of {} was found at which a finger neither curls nor retracts. {}{}Start from "
      "constants closer to that, or choose a Continuation/Parameter that weakens the medium.",
      settings.name_of(parameter), seen, seen.empty() ? "" : " ");
}

std::optional<Wave> straight_finger_on_arm(const Wave &finger, const double length,
                                           const Scalar &parameter, Problem &problem) {
  // The front is continued along a straight line, which is a good guess only so far.
  constexpr double growth = 3;
  const double from = std::min(length, finger.geometry().reach());
  std::optional<Wave> wave = finger;
  const auto grow_by = [&](const double share) {
    const double unit = wave->decay_length(wave->frame().velocity.norm());
    wave = solved_on(
        *wave,
        std::make_shared<Arm>(length * std::pow(from / length, 1 - share), unit, wave->sense),
        Closure().exchanging(parameter, *wave, Scalar::omega(), 0), problem);
    return wave.has_value();
  };
  return walk(grow_by, std::log(growth) / std::log(std::max(length / from, growth)), 1)
             ? wave
             : std::nullopt;
}

CriticalPoint critical_point_from(const std::optional<Wave> &rough, const Scalar &parameter,
                                  const double tolerance, Problem &problem,
                                  const Callback &after_cycle) {
  const DomainSettings &domain = problem.settings.domain;
  Wave finger = required(rough, parameter, problem.settings);
  const Goal goal{parameter, domain.closure().exchanging(parameter, finger, Scalar::omega(), 0),
                  tolerance};
  if (domain.is_plane()) {
    constexpr unsigned int most_doublings = 10;
    GrowingArm arm(finger, goal, problem, after_cycle);
    if (!converge(arm, most_doublings))
      throw NoResult("The critical value did not settle as the arm grew. Loosen Mesh/Tolerance.");
    return arm.point;
  }
  if (domain.has_side_walls())
    finger = required(
        solved_on(finger, domain_about(Anchor::tip, finger.sense, domain), goal.closure, problem),
        parameter, problem.settings);
  const Estimated result = refine(finger, goal, problem, after_cycle);
  return {{result.wave.scalars[parameter], result.error}, result};
}

std::optional<std::pair<double, double>> scaling_exponents(const Wave &wave,
                                                           const Scalar &parameter,
                                                           const double critical_value,
                                                           const Settings &settings) {
  const double value = wave.scalars[parameter];
  const auto tangent =
      tangent_of(wave, settings.domain.closure().exchanging(parameter, wave, parameter, value),
                 settings.solver);
  if (!tangent)
    return std::nullopt;
  const Frame &frame = wave.frame(), &slope = tangent->scalars.frame;
  const double step = (value - critical_value) / tangent->scalars[parameter];
  const double omega_exponent = step * slope.omega / frame.omega;
  const double speed_exponent =
      step * (slope.velocity * frame.velocity) / frame.velocity.norm_square();
  return {{omega_exponent, speed_exponent - omega_exponent}};
}

} // namespace spirula
