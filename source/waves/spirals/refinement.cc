#include "numerics/refinement/refinement.h"

#include <spirula/base/errors.h>

#include "waves/spirals/marking.h"
#include "waves/spirals/transfer.h"

namespace spirula {

namespace {

MeshCriteria criteria_for_estimate(const Wave &wave, const Domain &domain,
                                   const MeshSettings &mesh) {
  MeshCriteria criteria = criteria_for(wave, domain, mesh.degree, mesh);
  criteria.use = MeshCriteria::Use::estimate;
  return criteria;
}

/// The wave with the user's degree, and on a uniform mesh if they ask for one.
Wave on_first_mesh(const Wave &wave, const MeshSettings &mesh) {
  const bool is_uniform = mesh.cell_size > 0 || mesh.refinement == Refinement::uniform;
  if (wave.space->element.degree == mesh.degree && !is_uniform)
    return wave;
  const Domain &domain = wave.domain();
  MeshCriteria criteria = criteria_for_estimate(wave, domain, mesh);
  criteria.focus = domain.focus_in_mesh(wave);
  // Four nodes across a front are the least on which Newton's method is safe.
  const double coarsest_cell = 1.5 * mesh.degree * wave.scales().length;
  if (is_uniform && !domain.follows_front())
    criteria.uniform_cell = mesh.cell_size > 0 ? mesh.cell_size : coarsest_cell;
  else if (mesh.cell_size > 0)
    wave.context->screen.warn(fmt::format(
        "Mesh/Cell size gives no uniform mesh on the {}, which is graded.", domain.describe()));
  return remeshed(wave, wave.shared_domain(), wave.sampler(), criteria);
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

class Refiner : public Approximation {
public:
  Refiner(const Wave &start, const Goal &goal, Problem &problem,
          const std::function<void(const Estimated &)> &after_cycle)
      : goal(goal), problem(problem), mesh(problem.settings.mesh), after_cycle(after_cycle),
        wave(on_first_mesh(start, mesh)) {}

  ErrorBar solve_and_estimate() override {
    activity.reach(fmt::format("with {} unknowns", n_unknowns()));
    if (result.error.far_medium > far_medium_share * allowed_error())
      refit_domain();
    resolve_fields();
    if (!problem.settle(wave, goal.closure, newton_tolerance(wave, goal)))
      throw NoResult(fmt::format("Newton's method failed with {} unknowns on the {}. {}",
                                 n_unknowns(), wave.domain().describe(),
                                 disks.size() > 1 ? account_of_disks()
                                                  : "Try a smaller Mesh/Resolution, a higher "
                                                    "Mesh/Degree, or more Solver/Newton steps."));

    result.wave = wave;
    result.estimate = estimate_error(wave, goal.closure, goal.scalar, problem.settings.solver);
    result.error = goal_error();
    result.core_radius = core_radius();
    if (after_cycle)
      after_cycle(result);
    marked = cells_to_split(result, goal, mesh);
    return result.error;
  }

  double allowed_error() const override { return goal.allowed_error(wave); }
  bool is_resolved() const override { return count_of(marked) == 0; }

  bool enlarge_domain() override {
    // The present domain may be larger than was asked for, so ask for more until it is a real step.
    constexpr double increment = 1.15, least_growth = 1.25, largest_enlargement = 8;
    const Domain &present = wave.domain();
    DomainPointer larger;
    do
      larger = problem.domain_for(wave, enlargement *= increment);
    while (larger->is_like(present) && larger->reach() < least_growth * present.reach());

    if (enlargement > largest_enlargement)
      throw NoResult(fmt::format(
          "The boundary still affects the result by {:.1e} on the {}, which is far larger than the "
          "spiral's lengths call for. Give a Domain/Shape and its size, or loosen Mesh/Tolerance.",
          result.error.boundary, present.describe()));
    move_to(larger);
    return true;
  }

  bool sharpen_steps() override {
    result_when_smoother = wave.scalars[goal.scalar];
    wave.scalars.smoothing /= 2;
    return refine_mesh();
  }

  bool refine_mesh() override {
    split(marked);
    return true;
  }

  Estimated result;

private:
  /// Of the allowed error. Beyond this, an arm does not suit the wave.
  static constexpr double far_medium_share = 0.5;

  unsigned int n_unknowns() const { return wave.space->n_unknowns(); }

  /// A boundary that the user has put there is no error.
  ErrorBar with_domain(ErrorBar error, const double value) const {
    error.boundary = goal.in_plane ? error.boundary : 0;
    error.far_medium =
        goal.in_plane ? fitting_of(wave.domain())->far_medium_error(wave) * std::abs(value) : 0;
    return error;
  }

  ErrorBar goal_error() {
    const double value = wave.scalars[goal.scalar];
    ErrorBar error = with_domain(result.estimate.goal.bar, value);
    if (result_when_smoother) {
      // The adjoint's value is noisy. To halve a width removes three quarters of its error, so half
      // of that change is a floor with a margin.
      error.smoothing = std::max(error.smoothing, std::abs(value - *result_when_smoother) / 2);
      // Narrower steps add noise to the adjoint, but nothing to the boundary's true effect.
      error.boundary = std::min(error.boundary, least_truncation.value_or(error.boundary));
    }
    least_truncation = error.boundary;
    if (goal.in_plane)
      error.boundary = std::max(error.boundary, seen_truncation());
    return error;
  }

  std::optional<Measured> core_radius() const {
    const std::optional<Core> core = result.estimate.core_radius ? find_core(wave) : std::nullopt;
    if (!core)
      return std::nullopt;
    return {{core->radius, with_domain(result.estimate.core_radius->bar, core->radius)}};
  }

  void move_to(const DomainPointer &domain) {
    least_truncation.reset();
    wave = moved_to(wave, domain, goal.closure, criteria_for_estimate(wave, *domain, mesh));
  }

  void refit_domain() {
    const DomainPointer wanted = problem.domain_for(wave, enlargement);
    if (fitting_of(wave.domain())->can_stand_in_for(*wanted))
      throw NoResult(
          fmt::format("An arm cannot reach this tolerance, because the medium has not recovered "
                      "when the wave comes round again. Use Domain/Shape = auto, or a "
                      "Mesh/Tolerance above {:.1g}.",
                      3 * fitting_of(wave.domain())->far_medium_error(wave)));
    move_to(wanted);
  }

  /// If no wave train has the spiral's period, the boundary's effect does not die out as the
  /// adjoint supposes. Then only a larger disk can show it.
  double seen_truncation() {
    constexpr std::size_t most_disks = 4;
    const double value = wave.scalars[goal.scalar];
    if (wave.domain().anchor != Anchor::core || !(goal.scalar == Scalar::omega()) ||
        problem.far_speed(wave))
      return 0;
    if (disks.empty() || disks.back().radius != wave.domain().reach())
      disks.push_back({wave.domain().reach()});
    disks.back().result = value;
    // The changes to come may add up to more than the last.
    const double effect =
        disks.size() == 1 ? std::abs(value) : 2 * std::abs(value - disks.end()[-2].result);
    if (disks.size() == most_disks && effect > goal.allowed_error(wave))
      throw NoResult(account_of_disks());
    return effect;
  }

  std::string account_of_disks() const {
    return fmt::format("A spiral turns rigidly on each of {} disks, but omega does not settle as "
                       "they grow: it goes from {:.4g} to {:.4g} between the radii {:.3g} and "
                       "{:.3g}. No wave train with that period was found, so the plane may have no "
                       "such spiral, or one whose wavelength is far larger. Domain/Shape = disk "
                       "gives the result for one Domain/Radius.",
                       disks.size(), disks[0].result, disks.back().result, disks[0].radius,
                       disks.back().radius);
  }

  void resolve_fields() {
    constexpr unsigned int most_rounds = 6;

    for (unsigned int round = 0; round < most_rounds && mesh.refinement == Refinement::goal;
         ++round) {
      const std::vector<bool> flags = cells_too_rough(wave, mesh);
      if (count_of(flags) == 0)
        return;
      split(flags);
    }
  }

  double count_of(const std::vector<bool> &flags) const {
    return mpi::sum(static_cast<double>(std::count(flags.begin(), flags.end(), true)),
                    wave.space->communicator());
  }

  void split(const std::vector<bool> &flags) {
    const double added = 3 * count_of(flags) * mesh.degree * mesh.degree * wave.space->n_species;
    require_affordable(wave, n_unknowns() + added,
                       criteria_for_estimate(wave, wave.domain(), mesh));
    wave = wave.on(wave.space->refined(flags));
  }

  const Goal &goal;
  Problem &problem;
  const MeshSettings &mesh;
  const std::function<void(const Estimated &)> &after_cycle;
  Activity activity{problem.context->screen, "refining"};
  Wave wave;
  std::vector<bool> marked;

  struct OnDisk {
    double radius, result = 0;
  };
  std::vector<OnDisk> disks;
  double enlargement = 1;
  std::optional<double> result_when_smoother;
  /// Of the adjoint's bounds on this domain.
  std::optional<double> least_truncation;
};

} // namespace

Goal Goal::omega(const Settings &settings) {
  return {Scalar::omega(), settings.domain.closure(), settings.mesh.tolerance,
          settings.domain.is_plane()};
}

Estimated refine(const Wave &start, const Goal &goal, Problem &problem,
                 const std::function<void(const Estimated &)> &after_cycle) {
  const unsigned int max_cycles = problem.settings.mesh.max_cycles;
  Refiner refiner(start, goal, problem, after_cycle);
  if (converge(refiner, max_cycles))
    return refiner.result;
  throw NoResult(fmt::format("Mesh/Tolerance was not met in Mesh/Most cycles = {}. Loosen the one, "
                             "or raise the other or Mesh/Degree.",
                             max_cycles));
}

} // namespace spirula
