#include "waves/start/finger.h"

#include "discretization/domains/box.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/stationary.h"
#include "waves/sketches/sketches.h"
#include "waves/spirals/transfer.h"
#include "waves/trains/solitary_pulse.h"

namespace spirula {

namespace {

/// The least box that holds a finger's tip, its foot and some of its wake.
DomainPointer small_box(const double decay_length, const int sense) {
  constexpr double behind = 24, ahead = 16, below = 20, above = 12;
  const double left = sense > 0 ? behind : ahead, right = sense > 0 ? ahead : behind;
  return std::make_shared<Box>(decay_length * Point(-left, -below),
                               decay_length * Point(right, above), Anchor::tip);
}

std::optional<Wave> finger_in_small_box(const Scalar &parameter, Problem &problem) {
  // Nearly three nodes across a front, since a finger's fate hangs on its speed.
  constexpr double cell_size = 9;
  constexpr unsigned int most_steps = 40;
  const Settings &settings = problem.settings;
  WaveTrain pulse = problem.train();
  if (!pulse.make_solitary() || !(pulse.set_coefficients(settings.model.coefficients) ||
                                  parameter.kind == Scalar::Kind::excitability))
    return std::nullopt;

  pulse = pulse_for_finger(pulse, parameter);
  Wave finger =
      on_uniform_mesh(sketch_finger(pulse, settings),
                      small_box(pulse.decay_length(), settings.model.sense), cell_size, settings);
  // A finger that grows quickly curls out of the box, and one that retracts so cannot be followed
  // back. So the parameter yields, as if to take the speed of growth μ3 from the pulse's.
  const double by_speed = pulse.tangent(parameter, {0, 1}).value_or(Coordinates{0, 1})[0];
  const double scale = finger.scale_of(parameter);
  const Closure yielding = Closure{Phase::sliding}.holding(
      parameter, finger, {{parameter, 1 / scale}, {Scalar::velocity(1), by_speed / scale}});
  // Once its tip has formed, the parameter can stop it altogether.
  const Closure standing =
      Closure{Phase::sliding}.exchanging(parameter, finger, Scalar::velocity(1), 0);
  for (const Closure &closure : {yielding, standing})
    if (!relax(finger, closure, settings.solver, most_steps, /*tolerance=*/infinity))
      return std::nullopt;
  if (!problem.solve(finger, standing).converged)
    return std::nullopt;
  if (!find_tip(finger))
    throw NoResult(fmt::format(
        "A finger neither curls nor retracts near {} = {:.3g}, but its wave falls short of the "
        "tip's values there. Start from constants closer to that, or give a tip that it reaches.",
        settings.name_of(parameter), finger.scalars[parameter]));
  finger.scalars.frame.omega = 0;
  problem.train() = pulse;
  return finger;
}

/// In the plane, the branch of spirals never reaches ω = 0, so a straight finger is bent onto it.
std::optional<Wave> bent(Wave finger, const Scalar &parameter, Problem &problem) {
  // About a smaller core, the front meets the short arm's end at too steep an angle.
  constexpr double core_in_decay_lengths = 3000;
  const double speed = finger.frame().velocity[0];
  const Closure turning =
      Closure().exchanging(parameter, finger, Scalar::omega(),
                           speed / (core_in_decay_lengths * finger.decay_length(std::abs(speed))));
  return problem.solve(finger, turning).converged
             ? solved_on(finger, problem.domain_for(finger), turning, problem)
             : std::nullopt;
}

} // namespace

std::optional<Wave> seed_large_core(Problem &problem) {
  problem.context->progress("relaxing a finger from half a pulse");
  const std::optional<Wave> finger = straight_finger(Scalar::excitability(), problem);
  return finger && problem.settings.domain.is_plane()
             ? bent(*finger, Scalar::excitability(), problem)
             : finger;
}

double length_for_finger(const Wave &finger, const Problem &problem) {
  constexpr double short_arm = 60;
  return problem.settings.domain.wall_distance().value_or(
      short_arm * finger.decay_length(finger.frame().velocity.norm()));
}

std::optional<Wave> straight_finger(const Scalar &parameter, Problem &problem) {
  const std::optional<Wave> finger = finger_in_small_box(parameter, problem);
  return finger ? straight_finger_on_arm(*finger, length_for_finger(*finger, problem), parameter,
                                         problem)
                : std::nullopt;
}

} // namespace spirula
