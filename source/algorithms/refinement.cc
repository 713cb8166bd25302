#include <spirula/algorithms/domain.h>
#include <spirula/algorithms/meshing.h>
#include <spirula/algorithms/refinement.h>
#include <spirula/algorithms/transfer.h>
#include <spirula/analysis/core.h>
#include <spirula/analysis/indicators.h>
#include <spirula/analysis/roughness.h>
#include <spirula/base/errors.h>
#include <spirula/base/progress.h>

#include <deal.II/base/mpi.h>

#include <fmt/core.h>

namespace spirula {

namespace {

namespace mpi = dealii::Utilities::MPI;

/// r_c depends on the fields at one point, and converges at a lower order than ω.
constexpr double core_radius_slack = 10;

/// Flags the cells with the largest indicators, until the others hold only a share of the sum.
void flag_largest(const std::vector<double> &indicators, const double share_left,
                  std::vector<bool> &flags) {
  const auto sum_below = [&](const double threshold) {
    double sum = 0;
    for (const double indicator : indicators)
      sum += indicator <= threshold ? indicator : 0;
    return mpi::sum(sum, MPI_COMM_WORLD);
  };
  const double total = sum_below(std::numeric_limits<double>::max());
  double low = 1e-15 * total, high = total;
  for (unsigned int round = 0; round < 16; ++round) {
    const double middle = std::sqrt(low * high);
    (sum_below(middle) > share_left * total ? high : low) = middle;
  }
  for (unsigned int cell = 0; cell < flags.size(); ++cell)
    flags[cell] = flags[cell] || indicators[cell] > low;
}

/// The share of an error to leave in unsplit cells. There is no use in going below what splitting
/// leaves of the rest.
double share_to_leave(const double error, const double allowed, const unsigned int degree) {
  return std::clamp(0.4 * allowed / error, std::max(2 * std::pow(4., -1. * degree), 0.01), 0.5);
}

Wave on_first_mesh(const Wave &wave, const MeshSettings &settings) {
  const bool is_uniform = settings.cell_size > 0 || settings.refinement == Refinement::uniform;
  if (wave.space->element.degree == settings.degree && !is_uniform)
    return wave;
  Fineness fineness = fineness_for(wave, wave.geometry(), settings.degree, settings);
  fineness.tip = core_of(wave).tip;
  fineness.is_for_estimate = true;
  // An arm's graded mesh is as uniform as it gets.
  if (settings.cell_size > 0 && wave.geometry().kind == Geometry::Kind::arm)
    print_warning("Mesh/Cell size gives no uniform mesh on an arm, which keeps its graded one.");
  if (is_uniform && wave.geometry().kind != Geometry::Kind::arm)
    fineness.uniform_cell =
        settings.cell_size > 0 ? settings.cell_size : 1.5 * settings.degree * wave.scales().length;
  return remeshed(wave, wave.space->geometry, wave.sampler(), fineness);
}

/// The cells to split next. There are none once the mesh is good enough.
std::vector<bool> flags_for(const Estimated &result, const Goal &goal, const MeshSettings &mesh) {
  const Wave &wave = result.wave;
  const double allowed = goal.tolerance * std::abs(wave.scalars[goal.scalar]);
  std::vector<bool> flags(wave.space->n_cells(), false);
  if (mesh.refinement != Refinement::goal) {
    if (result.error > allowed && mesh.refinement == Refinement::uniform)
      flags.flip();
    else if (result.error > allowed)
      flag_largest(mesh.refinement == Refinement::kelly ? kelly_indicators(wave)
                                                        : distance_indicators(wave),
                   0.2, flags);
    return flags;
  }

  // The goal ignores the outer coils, but the picture shows them.
  const Fineness fineness = fineness_for(wave, wave.geometry(), mesh.degree, mesh);
  const std::vector<double> roughness = roughness_of(wave);
  for (unsigned int cell = 0; cell < flags.size() && mesh.cell_size == 0; ++cell)
    flags[cell] = roughness[cell] > 2.5 * fineness.roughness &&
                  wave.space->cell_size(cell) > fineness.small_cell;
  const GoalError &error = result.estimate.goal;
  if (result.error > allowed)
    flag_largest(error.indicators, share_to_leave(error.discretization, allowed, mesh.degree),
                 flags);
  if (const auto &core = result.estimate.core_radius) {
    const double core_allowed =
        core_radius_slack * goal.tolerance * std::max(core_of(wave).radius, wave.scales().length);
    if (core->discretization > core_allowed)
      flag_largest(core->indicators,
                   share_to_leave(core->discretization, core_allowed, mesh.degree), flags);
  }
  return flags;
}

} // namespace

Goal Goal::omega(const Settings &settings) {
  return {Scalar::omega(), settings.domain.closure(), settings.mesh.tolerance,
          settings.domain.is_plane()};
}

Estimated refine(const Wave &start, const Goal &goal, Study &study,
                 const std::function<void(const Estimated &)> &after_cycle) {
  const Settings &settings = study.settings;
  const MeshSettings &mesh = settings.mesh;
  Wave wave = on_first_mesh(start, mesh);
  double room = 1;
  const auto move_to = [&](const std::shared_ptr<const Geometry> &geometry) {
    wave = moved_to(wave, geometry, goal.closure, fineness_for(wave, *geometry, mesh.degree, mesh));
  };
  Activity activity("refining");
  for (unsigned int cycle = 0; cycle < mesh.max_cycles; ++cycle) {
    activity.reach(fmt::format("cycle {} with {} unknowns", cycle + 1, wave.space->n_unknowns()));
    // Next to a large core, ω is a small difference of the terms that Newton's method balances.
    const double smallness =
        std::min(1., std::abs(wave.scalars[goal.scalar]) / wave.scale_of(goal.scalar));
    if (!study.settle(wave, goal.closure, std::clamp(30 * goal.tolerance * smallness, 1e-8, 1e-3)))
      throw NoResult(
          fmt::format("Newton's method failed with {} unknowns on the {}. Try a smaller "
                      "Mesh/Resolution, a higher Mesh/Degree, or more Solver/Newton steps.",
                      wave.space->n_unknowns(), wave.geometry().describe()));

    Estimated result{wave, 0, estimate_error(wave, goal.closure, goal.scalar, settings.solver)};
    const GoalError &error = result.estimate.goal;
    const double size = std::abs(wave.scalars[goal.scalar]);
    const double allowed = goal.tolerance * size;
    const double wake = goal.in_plane ? wake_error(wave) * size : 0;
    const double truncation = goal.in_plane ? error.truncation : 0;
    result.error = error.discretization + truncation + wake;
    if (after_cycle)
      after_cycle(result);
    if (wake > 0.5 * allowed) {
      const auto wanted = geometry_for(wave, settings, room);
      if (is_adequate(wave.geometry(), *wanted, settings.domain))
        throw NoResult("An arm cannot reach this tolerance, because the medium has not recovered "
                       "when the wave comes round again. Use Domain/Shape = auto.");
      move_to(wanted);
      continue;
    }

    const std::vector<bool> flags = flags_for(result, goal, mesh);
    const double n_flagged =
        mpi::sum(static_cast<double>(std::count(flags.begin(), flags.end(), true)), MPI_COMM_WORLD);
    if (n_flagged == 0 && result.error <= allowed)
      return result;

    // A coarse mesh spreads noise of the adjoint to the boundary, which a larger domain won't cure.
    if (truncation > 0.3 * std::max(allowed, error.discretization)) {
      const double reach = wave.geometry().reach();
      std::shared_ptr<const Geometry> larger;
      do
        larger = geometry_for(wave, settings, room *= 1.15);
      while (larger->kind == wave.geometry().kind && larger->reach() < 1.25 * reach);
      move_to(larger);
    } else {
      const double unknowns = wave.space->n_unknowns() +
                              3 * n_flagged * mesh.degree * mesh.degree * wave.space->n_species;
      require_at_most(unknowns, mesh.max_unknowns);
      require_memory_for(unknowns, mesh.degree, wave.space->n_species, /*with_estimate=*/true);
      wave = wave.on(wave.space->refined(flags));
    }
  }
  throw NoResult(fmt::format("Mesh/Tolerance was not met in Mesh/Most cycles = {}. Loosen the one, "
                             "or raise the other or Mesh/Degree.",
                             mesh.max_cycles));
}

} // namespace spirula
