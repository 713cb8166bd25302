#include "app/tasks/hand_over.h"

#include "waves/flowers/kick.h"
#include "waves/flowers/orbit_refinement.h"
#include "waves/start/cold_start.h"
#include "waves/start/simulated.h"

namespace spirula {

namespace {

/// The window holds no large core, but the cold start has its own way to one.
Wave rigid_spiral_for(const Reading &reading, const Scene &scene, const FrontScales &scales,
                      Problem &problem) {
  if (!(reading.extent.value < scene.margin))
    return cold_start(problem);
  Problem coarse = problem.coarsened();
  const std::optional<Wave> seed = stationary_spiral_near(scene, scales, coarse);
  if (!seed)
    throw NoResult("Newton's method did not converge from the simulation.");
  return start_from(seed, problem);
}

Reading by_newton(Reading reading, const Wave &rigid, Problem &problem) {
  problem.context->progress("handing over to Newton's method");
  const Estimated spiral = refine(rigid, Goal::omega(problem.settings), problem);
  const double period = spiral.wave.period();
  reading.kind = Reading::Kind::rigid;
  reading.period = {period, spiral.error.times(period / std::abs(spiral.wave.omega()))};
  // A cell model's extent is that of the front's end, which a core's radius does not give.
  if (const auto &radius = spiral.core_radius; radius && !problem.settings.model.cell)
    reading.extent = {2 * radius->value, radius->error.times(2)};
  return reading;
}

Reading by_shooting(Reading reading, const Kicked &start, Problem &problem) {
  problem.context->progress("handing over to shooting");
  const Meander meander =
      refine(orbit_by_simulation(start, /*may_be_unstable=*/false, problem, [](const Kicked &) {}),
             problem.settings.mesh, Multipliers::unwanted);
  const double omega = std::abs(meander.orbit.omega());
  reading.kind = Reading::Kind::meander;
  reading.period = {2 * pi / omega, {2 * pi * meander.omega_error() / (omega * omega)}};
  reading.extent = {meander.is_resonant() ? no_value : 2 * meander.flower.farthest,
                    {2 * meander.distance_error}};
  return reading;
}

} // namespace

Reading handed_over(const Reading &reading, const Scene &scene, const FrontScales &scales,
                    Problem &problem) {
  if (reading.turns() && !reading.is_nearly_rigid)
    return by_shooting(reading,
                       from_simulation(scene, scales, reading.period.value, problem.settings.mesh),
                       problem);
  // An eigenvalue tells a slight meander from a circle better than a mesh's path does.
  const Wave rigid = rigid_spiral_for(reading, scene, scales, problem);
  if (!scales.model.cell)
    if (const RoughCheck check(rigid, problem); check.is_stable == false)
      return by_shooting(reading, kicked(rigid, check, problem), problem);
  return by_newton(reading, rigid, problem);
}

std::optional<Reading> rigid_after_all(const Reading &reading, const Scene &scene,
                                       const FrontScales &scales, Problem &problem) {
  if (reading.kind != Reading::Kind::meander || !reading.is_nearly_rigid || scales.model.cell)
    return std::nullopt;
  try {
    const Wave rigid = rigid_spiral_for(reading, scene, scales, problem);
    if (RoughCheck(rigid, problem).is_stable == true)
      return by_newton(reading, rigid, problem);
  } catch (const NoResult &failure) {
    problem.context->screen.warn(fmt::format(
        "The meander is so slight that it may be the mesh's, and no rigid spiral was found to "
        "check that by. {}",
        failure.what()));
  }
  return std::nullopt;
}

} // namespace spirula
