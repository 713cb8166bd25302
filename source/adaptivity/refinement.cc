#include <spirula/adaptivity/marking.h>
#include <spirula/adaptivity/transfer.h>
#include <spirula/base/errors.h>

namespace spirula {

namespace {

Fineness fineness_for_estimate(const Wave &wave, const Domain &domain, const MeshSettings &mesh) {
  Fineness fineness = fineness_for(wave, domain, mesh.degree, mesh);
  fineness.use = Fineness::Use::estimate;
  return fineness;
}

/// The wave with the user's degree, and on a uniform mesh if they ask for one.
Wave on_first_mesh(const Wave &wave, const MeshSettings &mesh) {
  const bool is_uniform = mesh.cell_size > 0 || mesh.refinement == Refinement::uniform;
  if (wave.space->element.degree == mesh.degree && !is_uniform)
    return wave;
  const Domain &domain = wave.domain();
  Fineness fineness = fineness_for_estimate(wave, domain, mesh);
  fineness.focus = domain.focus_in_mesh(wave);
  // Four nodes across a front are the least on which Newton's method is safe.
  const double coarsest_cell = 1.5 * mesh.degree * wave.scales().length;
  if (is_uniform && !domain.follows_front())
    fineness.uniform_cell = mesh.cell_size > 0 ? mesh.cell_size : coarsest_cell;
  else if (mesh.cell_size > 0)
    wave.context->screen.warn(fmt::format(
        "Mesh/Cell size gives no uniform mesh on the {}, which is graded.", domain.describe()));
  return remeshed(wave, wave.shared_domain(), wave.sampler(), fineness);
}

/// The size of Newton's last step. The error that is left is some 1000 times less.
double newton_tolerance(const Wave &wave, const Goal &goal) {
  constexpr double step_per_error = 30, reachable = 1e-8;
  // Next to a large core, ω is a small difference of the terms that Newton's method balances.
  const double smallness =
      std::min(1., std::abs(wave.scalars[goal.scalar]) / wave.scale_of(goal.scalar));
  return std::clamp(step_per_error * goal.tolerance * smallness, reachable,
                    Problem::rough_tolerance);
}

/// The state between cycles.
class Refiner {
public:
  Refiner(const Wave &start, const Goal &goal, Problem &problem)
      : goal(goal), problem(problem), mesh(problem.settings.mesh),
        wave(on_first_mesh(start, mesh)) {}

  unsigned int n_unknowns() const { return wave.space->n_unknowns(); }

  Estimated solve_and_estimate() {
    if (!problem.settle(wave, goal.closure, newton_tolerance(wave, goal)))
      throw NoResult(
          fmt::format("Newton's method failed with {} unknowns on the {}. Try a smaller "
                      "Mesh/Resolution, a higher Mesh/Degree, or more Solver/Newton steps.",
                      n_unknowns(), wave.domain().describe()));
    const ErrorEstimate estimate =
        estimate_error(wave, goal.closure, goal.scalar, problem.settings.solver);
    if (goal.in_plane) {
      truncation = estimate.goal.truncation;
      far_medium = wave.domain().far_medium_error(wave) * std::abs(wave.scalars[goal.scalar]);
    }
    return {wave, estimate.goal.discretization + truncation + far_medium, estimate};
  }

  /// Changes the domain or the mesh, whichever is most to blame. False if neither needs it.
  bool improve(const Estimated &result) {
    // The shares of the allowed error that the domain may take before it must change.
    constexpr double far_medium_share = 0.5, truncation_share = 0.3;
    const double allowed = goal.allowed_error(wave);
    if (far_medium > far_medium_share * allowed) {
      refit_domain();
      return true;
    }
    const std::vector<bool> flags = cells_to_split(result, goal, mesh);
    const double n_flagged = dealii::Utilities::MPI::sum(
        static_cast<double>(std::count(flags.begin(), flags.end(), true)),
        wave.space->communicator());
    if (n_flagged == 0 && result.error <= allowed)
      return false;
    // A coarse mesh spreads noise of the adjoint to the boundary, which a larger domain won't cure.
    if (truncation > truncation_share * std::max(allowed, result.estimate.goal.discretization))
      enlarge_domain();
    else
      split(flags, n_flagged);
    return true;
  }

private:
  void move_to(const DomainPointer &domain) {
    wave = moved_to(wave, domain, goal.closure, fineness_for_estimate(wave, *domain, mesh));
  }

  void refit_domain() {
    const DomainPointer wanted = problem.domain_for(wave, enlargement);
    if (wave.domain().can_stand_in_for(*wanted))
      throw NoResult("An arm cannot reach this tolerance, because the medium has not recovered "
                     "when the wave comes round again. Use Domain/Shape = auto.");
    move_to(wanted);
  }

  void enlarge_domain() {
    // The present domain may be larger than was asked for, so ask for more until it is a real step.
    constexpr double increment = 1.15, least_growth = 1.25;
    const Domain &present = wave.domain();
    DomainPointer larger;
    do
      larger = problem.domain_for(wave, enlargement *= increment);
    while (larger->is_like(present) && larger->reach() < least_growth * present.reach());
    move_to(larger);
  }

  void split(const std::vector<bool> &flags, const double n_flagged) {
    const double added = 3 * n_flagged * mesh.degree * mesh.degree * wave.space->n_species;
    require_affordable(wave, n_unknowns() + added,
                       fineness_for_estimate(wave, wave.domain(), mesh));
    wave = wave.on(wave.space->refined(flags));
  }

  const Goal &goal;
  Problem &problem;
  const MeshSettings &mesh;
  Wave wave;
  double enlargement = 1;
  /// The parts of the last error that are due to the domain.
  double truncation = 0, far_medium = 0;
};

} // namespace

Goal Goal::omega(const Settings &settings) {
  return {Scalar::omega(), settings.domain.closure(), settings.mesh.tolerance,
          settings.domain.is_plane()};
}

Estimated refine(const Wave &start, const Goal &goal, Problem &problem,
                 const std::function<void(const Estimated &)> &after_cycle) {
  const unsigned int max_cycles = problem.settings.mesh.max_cycles;
  Refiner refiner(start, goal, problem);
  Activity activity(problem.context->screen, "refining");
  for (unsigned int cycle = 1; cycle <= max_cycles; ++cycle) {
    activity.reach(fmt::format("cycle {} with {} unknowns", cycle, refiner.n_unknowns()));
    Estimated result = refiner.solve_and_estimate();
    if (after_cycle)
      after_cycle(result);
    if (!refiner.improve(result))
      return result;
  }
  throw NoResult(fmt::format("Mesh/Tolerance was not met in Mesh/Most cycles = {}. Loosen the one, "
                             "or raise the other or Mesh/Degree.",
                             max_cycles));
}

} // namespace spirula
