#include "waves/spirals/marking.h"

#include "discretization/fitting/lengths.h"
#include "discretization/frozen/roughness.h"
#include "discretization/meshes/indicators.h"
#include "discretization/meshes/meshing.h"

#include <boost/math/tools/roots.hpp>

namespace spirula {

namespace {

/// Dörfler's marking: flags the cells with the largest indicators, until the others hold only a
/// share of the sum.
void flag_largest(const Space &space, const std::vector<double> &indicators,
                  const double share_left, std::vector<bool> &flags) {
  const auto sum_below = [&](const double threshold) {
    double sum = 0;
    for (const double indicator : indicators)
      sum += indicator <= threshold ? indicator : 0;
    return mpi::sum(sum, space.communicator());
  };
  // Bisection in the logarithm finds the threshold to a twentieth of a per cent.
  const double total = sum_below(std::numeric_limits<double>::max());
  const auto is_narrow = [](const double a, const double b) { return b - a < 5e-4; };
  const auto excess = [&](const double exponent) {
    return exponent == 0 || sum_below(total * std::exp(exponent)) > share_left * total ? 1. : -1.;
  };
  constexpr double least_exponent = -35;
  const double low =
      total *
      std::exp(excess(least_exponent) > 0
                   ? least_exponent
                   : boost::math::tools::bisect(excess, least_exponent, 0., is_narrow).first);
  for (unsigned int cell = 0; cell < flags.size(); ++cell)
    flags[cell] = flags[cell] || indicators[cell] > low;
}

/// Flags enough cells to bring an error well below what is allowed, in one cycle if that can be.
void flag_for(const Space &space, const GoalError &error, const double allowed,
              std::vector<bool> &flags) {
  constexpr double share_of_allowed = 0.4, least_share = 0.01, largest_share = 0.5;
  // Splitting leaves 4^-p of a cell's error, so there is no use in leaving much less elsewhere.
  const double useful_share = std::max(2 * std::pow(4., -1. * space.element.degree), least_share);
  flag_largest(space, error.indicators,
               std::clamp(share_of_allowed * allowed / error.bar.mesh, useful_share, largest_share),
               flags);
}

void flag_for_core_radius(const Wave &wave, const GoalError &error, const double tolerance,
                          std::vector<bool> &flags) {
  // r_c depends on the fields at one point, and converges at a lower order than ω.
  constexpr double slack = 10;
  const double allowed = slack * tolerance * std::max(Lengths(wave).core, wave.scales().length);
  if (error.bar.mesh > allowed && error.can_be_refined)
    flag_for(*wave.space, error, allowed, flags);
}

void flag_without_goal(const Wave &wave, const Refinement strategy, std::vector<bool> &flags) {
  constexpr double share_left = 0.2;
  if (strategy == Refinement::uniform)
    flags.flip();
  else
    flag_largest(*wave.space,
                 strategy == Refinement::kelly ? kelly_indicators(wave) : distance_indicators(wave),
                 share_left, flags);
}

} // namespace

std::vector<bool> cells_too_rough(const Wave &wave, const MeshSettings &mesh) {
  // A mesh that was made for this roughness is not refined because its fronts have moved a little.
  constexpr double slack = 2.5;
  // A step then meets a node in most cells, and the error estimate sees to the rest.
  constexpr double largest_change = 4;
  std::vector<bool> flags = cells_with_thin_steps(wave, largest_change);
  const MeshCriteria criteria = criteria_for(wave, wave.domain(), mesh.degree, mesh);
  const std::vector<double> roughness = roughness_of(wave);
  for (unsigned int cell = 0; cell < flags.size() && mesh.cell_size == 0; ++cell)
    flags[cell] = flags[cell] || (roughness[cell] > slack * criteria.roughness &&
                                  wave.space->cell_size(cell) > criteria.small_cell);
  return flags;
}

std::vector<bool> cells_to_split(const Estimated &result, const Goal &goal,
                                 const MeshSettings &mesh) {
  const Wave &wave = result.wave;
  const double allowed = goal.allowed_error(wave);
  std::vector<bool> flags(wave.space->n_cells(), false);
  if (mesh.refinement != Refinement::goal) {
    if (result.error.total() > allowed)
      flag_without_goal(wave, mesh.refinement, flags);
    return flags;
  }

  if (result.error.total() > allowed)
    flag_for(*wave.space, result.estimate.goal, allowed, flags);
  if (result.estimate.core_radius)
    flag_for_core_radius(wave, *result.estimate.core_radius, goal.tolerance, flags);
  return flags;
}

} // namespace spirula
