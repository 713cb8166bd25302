#include "waves/flowers/kick.h"

#include "discretization/fitting/lengths.h"
#include "discretization/frozen/core.h"
#include "waves/branches/branch.h"
#include "waves/motions/rough_simulation.h"
#include "waves/motions/scene_wave.h"
#include "waves/start/cold_start.h"

namespace spirula {

namespace {

void require_instability(const Wave &rough, Problem problem) {
  // Eigenvalues are refined by themselves, as far as their signs need.
  constexpr double tolerance = 1e-3;
  problem.settings.mesh.tolerance = tolerance;
  const Goal goal = Goal::omega(problem.settings);
  const CheckedSpiral checked =
      check_stability(refine(rough, goal, problem), goal.closure, {1}, problem);
  const Spectrum::Mode &leading = checked.spectrum.leading();
  if (checked.spectrum.is_stable() == true)
    throw RigidAndStable(
        fmt::format("The spiral is rigid and stable, with omega = {:.6g} +- {:.0e}. Its leading "
                    "eigenvalue is {:.4g} {:+.4g}i +- {:.0e}. Task = spiral computes it.",
                    checked.spiral.wave.omega(), checked.spiral.error.total(), leading.value.real(),
                    leading.value.imag(), leading.error.total()),
        rough);
}

/// In the laboratory, with the tip at the origin.
Wave on_tiles(const Wave &wave, const Sampler &fields, const double radius, const double tile,
              const unsigned int degree, const MeshSettings &mesh) {
  Wave tiled = wave.on(tiled_space(wave, radius, tile, degree, mesh), fields);
  tiled.scalars.frame = {};
  tiled.scalars.shape = {};
  tiled.boundary.activator = ActivatorCondition::neumann;
  return tiled;
}

Kicked from_rough_simulation(const Problem &problem) {
  constexpr double turns_to_form = 5;
  RoughSimulation simulation(problem, problem.settings.model.coefficients);
  try {
    const Reading reading = simulation.run_until(turns_to_form);
    // Shooting could take a mesh's mark on its circle for petals.
    if (reading.kind == Reading::Kind::rigid)
      throw NoResult("the spiral is " + in_words(reading));
    return from_simulation(simulation.scene, simulation.scales, reading.period.value,
                           problem.settings.mesh);
  } catch (const NoResult &seen) {
    throw NoResult(
        fmt::format("No rigid spiral was solved for, and a coarse simulation showed no meander: {}",
                    with_full_stop(seen.what())));
  }
}

} // namespace

Kicked kicked(const Wave &rigid, Problem &problem) {
  return kicked(rigid, RoughCheck(rigid, problem), problem);
}

Kicked kicked(const Wave &rigid, const RoughCheck &check, Problem &problem) {
  constexpr double clear_share_of_omega = 0.03;
  const bool is_near_onset = check.growth.real() <= clear_share_of_omega * std::abs(rigid.omega());
  if (is_near_onset)
    require_instability(rigid, problem);
  // Next to an onset, the amplitude must start above the orbit's: from below, the iteration would
  // go back to the rigid spiral.
  constexpr double kick_in_lengths = 2;
  // The margin grows later, if the tolerance needs that.
  constexpr double first_tolerance = 0.01;
  const Lengths lengths(rigid);
  const Point tip = core_of(rigid).tip;
  const unsigned int activator = rigid.medium->activator;
  const Point kick(kick_in_lengths * rigid.scales().length, 0);
  const Sampler fields = [&](const std::vector<Point> &points) {
    Matrix values = shifted(rigid.in_plane(), tip)(points);
    const Matrix beside = shifted(rigid.in_plane(), tip + kick)(points);
    for (std::size_t k = 0; k < points.size(); ++k)
      values(k, activator) = beside(k, activator);
    return values;
  };
  const MeshSettings &mesh = problem.settings.mesh;
  const double margin = lengths.range_of_influence(first_tolerance);
  return {on_tiles(rigid, fields, margin + std::min(2 * lengths.core, margin / 2),
                   tile_for(rigid, mesh), first_degree(mesh, is_near_onset), mesh),
          rigid.period(), margin};
}

Kicked from_simulation(const Scene &scene, const FrontScales &scales, const double turn_time,
                       const MeshSettings &mesh) {
  // The disk grows later, if the tolerance needs that.
  constexpr double share_of_margin = 0.6, radius_in_margins = 1.25;
  const double margin = share_of_margin * scene.margin;
  const Wave wave = to_be_solved(scene, scales);
  return {on_tiles(wave, shifted(wave.sampler(), tip_in_window(scene)), radius_in_margins * margin,
                   tile_for(wave, mesh), first_degree(mesh, false), mesh),
          turn_time, margin};
}

Kicked first_kicked(const std::optional<Wave> &saved, Problem &problem) {
  std::optional<Wave> rigid;
  try {
    rigid = start_from(saved, problem);
  } catch (const Verdict &) {
    throw;
  } catch (const NoResult &failure) {
    // This throws again if there is not even a plane wave.
    problem.users_train();
    problem.context->progress("{} So the flower starts from a coarse sheet.", failure.what());
    return from_rough_simulation(problem);
  }
  return kicked(*rigid, problem);
}

} // namespace spirula
