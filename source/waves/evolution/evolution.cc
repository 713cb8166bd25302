#include "base/interruption.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/roughness.h"
#include "waves/evolution/direct_evolution.h"
#include "waves/evolution/frozen_evolution.h"

namespace spirula {

std::unique_ptr<Evolution> Evolution::of(const Motion &motion, const EvolveSettings &settings,
                                         Problem &problem) {
  if (settings.is_explicit())
    return std::make_unique<DirectEvolution>(motion, settings, problem);
  return std::make_unique<FrozenEvolution>(motion, settings, problem);
}

MeshCriteria Evolution::criteria_for(const Wave &wave, const Domain &domain, MeshSettings mesh) {
  // There is no adjoint to say where errors matter, and the relative error in ω is about ten times
  // the square of the roughness.
  mesh.resolution = std::min(mesh.resolution, 0.3 * std::sqrt(mesh.tolerance));
  MeshCriteria criteria = spirula::criteria_for(wave, domain, mesh.degree, mesh);
  // Lets a front move for some steps before it reaches a coarse cell.
  criteria.dilation = 1.3;
  return criteria;
}

bool Evolution::has_outrun_mesh(const MeshCriteria &criteria) const {
  // Margins over what the mesh was made for, so that a new one lasts a while.
  constexpr double size_slack = 1.5, roughness_slack = 2;
  return largest_roughness(state.now, size_slack * criteria.small_cell) >=
         roughness_slack * criteria.roughness;
}

const std::optional<Point> &Evolution::tip() {
  if (const std::pair now(state.time, state.shift); std::exchange(tracked_at, now) != now) {
    const Point hint = last_seen ? state.from_laboratory(*last_seen) : Point();
    present_tip = present_tip ? track_tip(motion().now, hint) : find_tip(motion().now, hint);
    if (present_tip)
      last_seen = state.to_laboratory(*present_tip);
  }
  return present_tip;
}

void Evolution::finish() {
  Activity activity(problem.context->screen, "evolving");
  while (time() < settings.end_time) {
    activity.reach(fmt::format("t = {:.4g} of {:.4g}", time(), settings.end_time));
    advance(settings.end_time);
    stop_if_requested(problem.context->communicator);
  }
}

} // namespace spirula
