#include "waves/branches/branch.h"

namespace spirula {

namespace {

/// An S-shaped branch turns again within so many steps of a fold.
constexpr unsigned int patience_after_fold = 30;

} // namespace

Branch::Branch(const Wave &start, const Scalar &parameter, const double direction, Problem &problem)
    : Follower(std::make_shared<SpiralFamily>(start, parameter, problem),
               Bearing::along_parameter(SpiralFamily::n_coordinates, direction),
               {problem.settings.name_of(parameter), patience_after_fold}) {}

/// The heading is given by the coordinate that changes fastest, and its sign.
std::vector<double> Branch::save() const {
  const Coordinates paces = std::abs(bearing.heading / solution->scales());
  const std::size_t fastest =
      std::max_element(std::begin(paces), std::end(paces)) - std::begin(paces);
  return {static_cast<double>(fastest), std::copysign(1., bearing.heading[fastest]),
          bearing.direction, bearing.size,
          bearing.steps_since_fold ? 1. * *bearing.steps_since_fold : -1};
}

void Branch::restore(const std::vector<double> &numbers) {
  bearing = {Coordinates(0., SpiralFamily::n_coordinates), numbers.at(2), numbers.at(3)};
  for (std::size_t k = 0; k < bearing.heading.size(); ++k)
    bearing.heading[k] = static_cast<double>(k) == numbers.at(0) ? numbers.at(1) : 0;
  bearing.fold_value = value();
  if (numbers.at(4) >= 0)
    bearing.steps_since_fold = std::lround(numbers[4]);
}

bool Branch::heads_for_zero() const {
  const Scalar &parameter = as<SpiralFamily>().parameter;
  return bearing.direction < 0 && parameter.kind == Scalar::Kind::constant &&
         wave().medium->may_vanish(parameter.index);
}

bool Branch::is_at_bound() const {
  // Its effect goes with the square of this.
  constexpr double negligible_hole = 0.01;
  if (as<SpiralFamily>().parameter == DomainSettings::hole_scalar)
    return bearing.direction < 0 && value() < negligible_hole * wave().scales().length;
  return heads_for_zero() && value() == 0;
}

void Branch::advance() {
  step(heads_for_zero() ? std::optional(0.) : std::nullopt);
  look_ahead();
}

bool Branch::advance_until(const std::function<bool()> &is_found, const unsigned int most_steps) {
  for (unsigned int n_steps = 0; !is_found(); ++n_steps) {
    if (n_steps == most_steps || is_at_bound())
      return false;
    advance();
  }
  return true;
}

std::optional<Closure> Branch::closure_near_fold() const {
  if (wave().domain().anchor != Anchor::core || !is_steep())
    return std::nullopt;
  return as<SpiralFamily>().across(normal(), wave());
}

bool Branch::turns_again() const {
  Problem problem = as<SpiralFamily>().problem;
  Branch scout(wave(), as<SpiralFamily>().parameter, bearing.direction, problem);
  scout.bearing = bearing;
  const Activity activity(problem.context->screen, "looking for a second fold");
  problem.context->progress("looking ahead for a second fold");
  try {
    scout.advance_until([&] { return scout.n_folds > 0 || scout.has_left_fold(); },
                        patience_after_fold);
  } catch (const NoResult &end) {
    problem.context->progress("  {}", end.what());
  }
  return scout.n_folds > 0;
}

Estimated refine_on_branch(const Wave &wave, const std::optional<Closure> &near_fold,
                           Problem &problem) {
  const Goal goal = Goal::omega(problem.settings);
  if (!near_fold || !near_fold->extra)
    return refine(wave, goal, problem);
  // First the parameter moves onto the finer branch, well enough that it can then stay.
  constexpr double share_of_tolerance = 0.03;
  const Goal onto_branch{*near_fold->extra, *near_fold, share_of_tolerance * goal.tolerance,
                         goal.in_plane};
  return refine(refine(wave, onto_branch, problem).wave, goal, problem);
}

Wave continued_to(const Destination &destination, Wave wave, Problem &problem) {
  std::vector<Scalars::Leg> legs;
  for (const auto &[parameter, value] : destination)
    if (wave.scalars[parameter] != value)
      legs.push_back({parameter, wave.scalars[parameter], value});
  if (legs.empty())
    return wave;
  wave.scalars.legs = legs;
  wave.scalars.way = 0;
  // One parameter speaks for itself in messages.
  const auto [parameter, from, to] = legs.size() == 1 ? legs[0] : Scalars::Leg{Scalar::way(), 0, 1};
  Branch branch(wave, parameter, to > from ? 1 : -1, problem);
  const Activity activity(
      problem.context->screen,
      fmt::format("following the branch to {} = {:.9g}", problem.settings.name_of(parameter), to));
  branch.go_to(to, {}, /*is_passing=*/true);
  return branch.wave();
}

} // namespace spirula
