#include "waves/start/critical.h"

#include "discretization/fitting/lengths.h"
#include "discretization/frozen/stationary.h"
#include "waves/branches/branch.h"
#include "waves/spirals/transfer.h"
#include "waves/start/cold_start.h"
#include "waves/start/finger.h"

namespace spirula {

namespace {

double core_in_decay_lengths(const Wave &wave) {
  const Lengths lengths(wave);
  return lengths.core / lengths.decay;
}

/// The sign with which the parameter has to change for a spiral to turn more slowly.
double slowing_direction(const Wave &wave, const Scalar &parameter, const Settings &settings) {
  const auto tangent =
      tangent_of(wave, Closure().exchanging(parameter, wave, parameter, wave.scalars[parameter]),
                 settings.solver);
  return tangent && tangent->scalars.frame.omega * wave.omega() > 0 ? -1 : 1;
}

/// Throws NoResult, with what was seen, if the branch leads to no large core.
std::optional<Wave> finger_from_branch(const std::optional<Wave> &spiral, const Scalar &parameter,
                                       Problem &problem) {
  // From this core on, a short arm is nearly straight.
  constexpr double core_for_finger = 1000;
  // Twice as many as a medium with a thin switch takes.
  constexpr unsigned int most_steps = 140;
  Problem travel = problem;
  travel.settings.domain = DomainSettings();
  travel.settings.domain.is_minimal = travel.settings.domain.ignores_wake = true;
  travel.settings.boundary = BoundaryConditions();
  travel.settings.mesh.tolerance = MeshSettings::travel_tolerance;
  travel.settings.model.initial_fields = nullptr;
  problem.context->progress("following a spiral until its core is large");
  const Wave start = spiral ? *spiral : cold_start(travel);
  Branch branch(start, parameter, slowing_direction(start, parameter, travel.settings), travel);
  const auto is_large = [&] { return core_in_decay_lengths(branch.wave()) >= core_for_finger; };
  const auto has_turned_back = [&] { return branch.n_folds % 2 == 1 && branch.has_left_fold(); };
  branch.advance_until([&] { return is_large() || has_turned_back(); }, most_steps);
  const std::string name = problem.settings.name_of(parameter);
  if (has_turned_back())
    throw NoResult(fmt::format(
        "The branch of spirals turns back at a fold near {} = {:.4g}, before their core is large.",
        name, branch.bearing.fold_value));
  if (!is_large())
    throw NoResult(fmt::format("Spirals were followed to {} = {:.6g}, where their core has the "
                               "radius {:.3g} and is not yet large.",
                               name, branch.value(), Lengths(branch.wave()).core));
  problem.adopt_train(travel);
  return straight_finger_on_arm(branch.wave(), length_for_finger(branch.wave(), problem), parameter,
                                problem);
}

} // namespace

std::optional<Wave> rough_critical_finger(const Scalar &parameter, Problem &problem,
                                          const std::optional<Wave> &spiral) {
  // With gates, a sketch is slow to relax, and the pulse says little about the finger.
  if (problem.settings.model.medium->n_species() <= usual_leading_species) {
    problem.context->progress("relaxing a finger from half a pulse");
    if (std::optional<Wave> finger = straight_finger(parameter, problem))
      return finger;
  }
  try {
    return finger_from_branch(spiral, parameter, problem);
  } catch (const NoResult &failure) {
    throw NoResult(no_critical_value(parameter, problem.settings, failure.what()));
  }
}

CriticalPoint find_critical_point(const Scalar &parameter, const double tolerance,
                                  const Problem &given, const std::optional<Wave> &spiral,
                                  const std::function<void(const Estimated &)> &after_cycle) {
  Problem problem(given.context, given.settings);
  problem.settings.boundary.activator = ActivatorCondition::neumann;
  return critical_point_from(rough_critical_finger(parameter, problem, spiral), parameter,
                             tolerance, problem, after_cycle);
}

} // namespace spirula
