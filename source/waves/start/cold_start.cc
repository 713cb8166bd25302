#include "waves/start/cold_start.h"

#include "discretization/frozen/spiral_condition.h"
#include "waves/branches/branch.h"
#include "waves/sketches/sketches.h"
#include "waves/spirals/transfer.h"
#include "waves/start/first_spiral.h"
#include "waves/start/initial_fields.h"
#include "waves/start/pinned.h"

#include <fmt/ranges.h>

namespace spirula {

namespace {

Problem for_travel(const Problem &problem) {
  Settings settings = problem.settings;
  settings.domain = problem.settings.domain.for_travel();
  settings.boundary = BoundaryConditions();
  // A domain that will not be the last one may be small.
  if (!problem.settings.domain.is_automatic()) {
    settings.mesh.tolerance = MeshSettings::travel_tolerance;
    settings.domain.is_minimal = true;
  }
  return {problem.context, settings};
}

Wave on_users_hole(const Wave &wave, Problem &problem) {
  const double hole = problem.settings.domain.hole;
  try {
    return continued_to({{DomainSettings::hole_scalar, hole}}, wave, problem);
  } catch (const NoResult &end) {
    throw NoResult(fmt::format("A spiral is pinned to a hole of radius {:.4g}, but could not be "
                               "followed to Domain/Hole = {}. {}",
                               wave.scalars[DomainSettings::hole_scalar], hole, end.what()));
  }
}

Wave in_users_medium(Wave wave, Problem &problem) {
  // Pinned spirals exist in more media on the larger of the two holes.
  const double hole = problem.settings.domain.hole;
  if (hole > 0 && hole > wave.scalars[DomainSettings::hole_scalar])
    wave = on_users_hole(wave, problem);
  const ModelSettings &model = problem.settings.model;
  const std::vector<double> &constants = model.coefficients.constants;
  Destination medium{{Scalar::contrast(), model.coefficients.contrast},
                     {Scalar::twist(), model.twist}};
  for (unsigned int k = 0; k < constants.size(); ++k)
    medium.emplace_back(Scalar::constant(k), constants[k]);
  wave = continued_to(medium, wave, problem);
  try {
    wave = continued_to({{Scalar::excitability(), 1}}, wave, problem);
  } catch (const NoSpiral &end) {
    throw NoSpiral(
        fmt::format("No spiral exists in this medium: it is too weakly excitable, so a "
                    "broken wave retracts and does not curl up. The activator would have "
                    "to be {:.6g} times as fast. Task = critical finds the boundary.",
                    end.critical_value),
        end.critical_value);
  } catch (const NoResult &end) {
    throw MediumNotReached(fmt::format(
        "A spiral exists with the activator {:.4g} times as fast, which is its excitability. {}",
        wave.scalars.excitability, end.what()));
  }
  return hole > 0 ? on_users_hole(wave, problem) : wave;
}

Wave moved_to_users_domain(const Wave &wave, Problem &problem) {
  const DomainPointer domain = problem.domain_for(wave);
  problem.context->progress("moving to the {}", domain->describe());
  if (const auto moved = solved_on_fitted_domain(wave, problem))
    return *moved;
  if (problem.settings.domain.is_automatic())
    throw NoResult(fmt::format("A spiral turns on the {}, with omega near {:.3g}. None was found "
                               "on the {}, which its wavelength of {:.3g} calls for. Domain/Shape "
                               "= disk gives the result for one Domain/Radius.",
                               wave.domain().describe(), wave.omega(), domain->describe(),
                               wave.far_speed() * wave.period()));
  throw NoResult(fmt::format("A spiral exists, but none was found on the {}. Try a larger domain, "
                             "another Boundary/Activator, or Domain/Shape = auto.",
                             domain->describe()));
}

/// Whether the way to the user's medium and hole begins on a domain that can be made cheaper.
bool can_travel_cheaply(const Wave &wave, const Settings &settings) {
  const double hole = settings.domain.hole;
  return wave.domain().anchor == Anchor::core &&
         (wave.scalars.excitability != 1 || wave.scalars.twist != settings.model.twist ||
          wave.scalars.contrast != settings.model.coefficients.contrast ||
          wave.scalars.constants != settings.model.coefficients.constants ||
          (hole > 0 && wave.scalars[DomainSettings::hole_scalar] != hole));
}

/// From a wave on a domain for travel.
Wave in_users_medium_and_domain(const Wave &seed, Problem &travel, Problem &problem) {
  if (can_travel_cheaply(seed, travel.settings))
    try {
      Problem cheap = travel.coarsened();
      cheap.settings.domain.is_minimal = true;
      const Wave wave = in_users_medium(seed, cheap);
      problem.adopt_train(cheap);
      return wave.domain().anchor == Anchor::core ? moved_to_users_domain(wave, problem)
                                                  : in_users_domain(wave, problem);
    } catch (const NoSpiral &) {
      throw;
    } catch (const NoResult &failure) {
      // A coarse mesh or a minimal domain moves folds a little, so it cannot show that there is no
      // way.
      problem.context->progress("on coarse meshes: {} Once more, on finer ones.", failure.what());
    }
  const Wave wave = in_users_medium(seed, travel);
  problem.adopt_train(travel);
  return in_users_domain(wave, problem);
}

Wave from_seed(const Wave &seed, Problem &travel, Problem &problem) {
  problem.has_seen_meander = travel.has_seen_meander;
  // Only in the user's own box can a finger be followed far into retraction.
  const bool will_retract = seed.domain().has_straight_wall() && seed.scalars.excitability > 1;
  if (will_retract && problem.settings.domain.has_side_walls())
    return in_users_medium(in_users_domain(seed, problem), problem);
  return in_users_medium_and_domain(seed, travel, problem);
}

bool is_of_help(const Wave &saved, const DomainSettings &travel) {
  const bool turns = saved.sense * saved.omega() > 1e-14;
  // A finger that does not turn, or turns backwards, has its place at a wall.
  return turns || (!travel.is_plane() && saved.frame().velocity.norm() != 0);
}

Wave warm_start(const Wave &saved, Problem &problem) {
  Problem travel = for_travel(problem);
  if (saved.domain().has_translation_symmetry() != (problem.settings.domain.hole == 0)) {
    problem.context->progress("no branch leads between a wave with a hole and one without, so the "
                              "saved one is no help: starting from nothing");
    return cold_start(problem);
  }
  if (!is_of_help(saved, travel.settings.domain)) {
    problem.context->progress(
        "the saved wave does not turn as a spiral does, so it is no help: starting from nothing");
    return cold_start(problem);
  }
  const std::optional<Wave> wave = solved_on(saved, travel.domain_for(saved), {}, travel);
  if (!wave)
    throw NoResult("The saved wave does not lead to a rigidly rotating one. Evolve it for longer, "
                   "or leave Start from empty.");
  try {
    return in_users_medium_and_domain(*wave, travel, problem);
  } catch (const NoSpiral &) {
    // The media that have spirals need not be a convex set, so that says nothing of the user's.
    problem.context->progress("on the way from the saved wave the core becomes infinite, so that "
                              "is no help: starting from nothing");
    return cold_start(problem);
  }
}

} // namespace

Wave in_users_domain(const Wave &wave, Problem &problem) {
  if (!problem.settings.domain.is_automatic() ||
      !fitting_of(wave.domain())->can_stand_in_for(*problem.domain_for(wave)))
    return moved_to_users_domain(wave, problem);
  Wave same = wave;
  same.boundary = problem.boundary_on(wave.domain());
  return same;
}

Wave cold_start(Problem &problem) {
  const Settings &settings = problem.settings;
  Problem travel = for_travel(problem);
  if (settings.model.initial_fields)
    return from_seed(seed_from_formulas(settings.domain, travel), travel, problem);
  const WaveTrain train = travel.users_train();
  problem.context->progress("plane wave: speed {:.4g}, width {:.4g}", train.speed(), train.width());
  if (settings.domain.hole > 0)
    return from_seed(seed_pinned(train, travel), travel, problem);
  return first_spiral(train, travel,
                      [&](const Wave &seed) { return from_seed(seed, travel, problem); });
}

Wave start_from(const std::optional<Wave> &saved, Problem &problem) {
  try {
    Wave wave = saved ? warm_start(*saved, problem) : cold_start(problem);
    check_spiral_condition(wave, problem.settings.boundary.activator);
    return wave;
  } catch (const Verdict &verdict) {
    if (problem.settings.model.coefficients.contrast == 0)
      throw;
    throw NoResult(fmt::format(
        "The start needs waves in the medium as it is far from the origin. Of that alone: {} "
        "Task = evolve simulates the whole.",
        verdict.what()));
  }
}

} // namespace spirula
