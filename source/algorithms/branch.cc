#include <spirula/algorithms/branch.h>
#include <spirula/algorithms/domain.h>
#include <spirula/algorithms/refinement.h>
#include <spirula/analysis/core.h>
#include <spirula/base/progress.h>

namespace spirula {

namespace {

/// Beyond this, in units of the medium's length, ω is lost in the parameter's rounding and the
/// solvers' tolerances.
constexpr double largest_core = 1e9;

/// Beyond this, a rough mesh's error in the parameter rivals the distance to the branch's end.
constexpr double delicate_core = 1e6;

/// The steps for which a branch that turned away from its target may turn again.
constexpr unsigned int patience_after_fold = 5;

} // namespace

Branch::Branch(Wave start, const Scalar &parameter, const double direction, Study &study)
    : study(study), parameter(parameter), current(std::move(start)), heading(parameter, direction),
      direction(direction) {}

std::vector<double> Branch::save() const {
  const auto &[leader, sign] = heading;
  const double which = leader == parameter ? 0 : leader == Scalar::omega() ? 1 : 2;
  return {which, sign, direction, boldness, steps_since_fold ? 1. * *steps_since_fold : -1};
}

void Branch::restore(const std::vector<double> &numbers) {
  const std::array leaders{parameter, Scalar::omega(), Scalar::velocity(0)};
  heading = {leaders.at(std::lround(numbers.at(0))), numbers.at(1)};
  direction = numbers.at(2);
  boldness = numbers.at(3);
  if (numbers.at(4) >= 0)
    steps_since_fold = std::lround(numbers[4]);
}

bool Branch::has_large_core() const {
  return study.settings.domain.is_plane() && current.geometry().kind == Geometry::Kind::arm;
}

Closure Branch::fixing(const Scalar &fixed, const Wave &wave) const {
  const Closure closure = study.settings.domain.closure();
  return fixed == parameter ? closure
                            : closure.exchanging(parameter, wave, fixed, wave.scalars[fixed]);
}

void Branch::aim() {
  Closure closure = study.settings.domain.closure();
  closure.extra = parameter;
  closure.constraint = [leader = heading.first,
                        factor = heading.second / current.scale_of(heading.first)](
                           const Scalars &scalars) { return factor * scalars[leader]; };
  const auto tangent = tangent_of(current, closure, study.settings.solver);
  if (!tangent)
    throw NoResult(fmt::format("The branch has no direction at {} = {:.9g}. Try another "
                               "Solver/Preconditioner, or start elsewhere.",
                               study.settings.name_of(parameter), value()));
  predictor.emplace(current, *tangent, has_large_core());
  if (predictor->slopes()[parameter] * direction < 0) {
    progress("  the branch has passed a fold");
    direction *= -1;
    steps_since_fold = 0;
  }
}

std::vector<Scalar> Branch::leading_scalars() const {
  if (current.geometry().anchor == Anchor::core)
    return {parameter, Scalar::omega()};
  return {parameter, Scalar::omega(), Scalar::velocity(0)};
}

double Branch::scale_of(const Scalar &scalar) const {
  if (!(scalar == Scalar::omega()))
    return current.scale_of(scalar);
  const double omega = std::abs(current.omega());
  return has_large_core() ? omega : std::max(current.scale_of(scalar), 3 * omega);
}

Scalar Branch::fastest_scalar() const {
  const auto pace = [&](const Scalar &scalar) {
    return std::abs(predictor->slopes()[scalar]) / scale_of(scalar);
  };
  const std::vector<Scalar> candidates = leading_scalars();
  return *std::max_element(candidates.begin(), candidates.end(),
                           [&](const Scalar &a, const Scalar &b) { return pace(a) < pace(b); });
}

bool Branch::has_strayed(const Scalars &predicted, const Wave &corrected) const {
  if (has_large_core())
    return corrected.sense * corrected.omega() <= 0;
  double step = 0, correction = 0;
  for (const Scalar &scalar : leading_scalars()) {
    step = std::max(step, std::abs(predicted[scalar] - current.scalars[scalar]) / scale_of(scalar));
    correction = std::max(correction, std::abs(predicted[scalar] - corrected.scalars[scalar]) /
                                          scale_of(scalar));
  }
  // A new mesh alone can change them by a little.
  return correction > 0.5 * step + 0.004;
}

std::optional<Wave> Branch::corrected(Wave guess, const Scalar &fixed) {
  const Scalars predicted = guess.scalars;
  if (!guess.medium->admits(predicted))
    return std::nullopt;
  const Closure closure = fixing(fixed, guess);
  if (guess.geometry().kind == Geometry::Kind::box)
    mend_profiles(guess, closure, study.settings.solver);
  const NewtonOutcome outcome = study.solve(guess, closure);
  if (!outcome.converged || has_strayed(predicted, guess))
    return std::nullopt;
  boldness = std::min(boldness * (outcome.steps <= 4 ? 1.6 : outcome.steps <= 6 ? 1 : 0.7), 1.);

  const auto wanted = geometry_for(guess, study.settings);
  if (is_adequate(guess.geometry(), *wanted, study.settings.domain))
    return guess;
  return solved_on(guess, wanted, closure, study);
}

double Branch::longest_step() const {
  const Scalars &slopes = predictor->slopes();
  const auto within = [&](const Scalar &scalar, const double change) {
    return change / std::abs(slopes[scalar]);
  };
  double omega_change = 0.25 * std::abs(current.omega());
  if (has_large_core())
    omega_change = 0.7 * std::abs(current.omega());
  else if (current.geometry().anchor == Anchor::tip)
    omega_change += 0.1 * current.scale_of(Scalar::omega());
  double parameter_change = 0.5 * current.scale_of(parameter);
  if (direction < 0 && parameter.kind == Scalar::Kind::constant &&
      current.medium->constants[parameter.index].must_be_positive)
    parameter_change = std::min(parameter_change, 0.5 * value());
  return std::min({predictor->natural_step(), within(Scalar::omega(), omega_change),
                   within(parameter, parameter_change),
                   within(Scalar::velocity(0), 0.1 * current.scale_of(Scalar::velocity(0)))});
}

void Branch::require_target_before_end(const double target) const {
  const Scalars &slopes = predictor->slopes();
  const double to_end = -1.5 * current.omega() / slopes.frame.omega * slopes[parameter];
  const double radius = core_of(current).radius / current.scales().length;
  const double share = (target - value()) / to_end;
  // The law ω ∝ distance^(3/2) holds ever better as the core grows.
  if (radius > 1000 && share > 1 + 5 / std::cbrt(radius))
    throw NoSpiral(
        fmt::format("No spiral exists at {0} = {1:.9g}. Its core becomes infinite at {0} "
                    "= {2:.6g}, and beyond that a broken wave retracts and does not curl up.",
                    study.settings.name_of(parameter), target, value() + to_end),
        value() + to_end);
  if (radius > largest_core && share > 0)
    throw NoResult("The medium is so close to the point where the core becomes infinite that it "
                   "cannot be told on which side it lies. Task = critical finds that point.");
}

bool Branch::heads_for_bound() const {
  return direction < 0 && parameter.kind == Scalar::Kind::constant &&
         current.medium->may_vanish(parameter.index);
}

bool Branch::step(std::optional<double> target) {
  if (!predictor)
    aim();
  if (target && has_large_core())
    require_target_before_end(*target);
  if (!target && heads_for_bound())
    target = 0;

  const double start = value(), longest = longest_step();
  const double to_target = target ? (*target - start) / predictor->slopes()[parameter] : -1;
  const Scalar leader = fastest_scalar();
  while (boldness > 1e-3) {
    const bool lands = to_target >= 0 && to_target < 1.15 * boldness * longest;
    const double length = lands ? to_target : boldness * longest;
    Wave guess = predictor->wave_at(length, study.settings.mesh);
    if (lands)
      guess.scalars[parameter] = *target;
    const std::optional<Wave> next = corrected(guess, lands ? parameter : leader);
    if (!next) {
      boldness = length / longest / 2.5;
      continue;
    }

    heading = {leader, std::copysign(1., predictor->slopes()[leader])};
    predictor.reset();
    current = *next;
    if (has_large_core() && !lands &&
        core_of(current).radius > delicate_core * current.scales().length) {
      const double tolerance = 0.01 * std::abs(value() - start) / current.scale_of(parameter);
      current =
          refine(current, {parameter, fixing(Scalar::omega(), current), tolerance}, study).wave;
    }
    progress("  {} = {:<12.9g} omega = {:<12.6g} {}, {} unknowns",
             study.settings.name_of(parameter), value(), current.omega(),
             current.geometry().describe(), current.space->n_unknowns());
    if (steps_since_fold)
      ++*steps_since_fold;
    return lands;
  }
  throw NoResult(fmt::format("The branch could not be followed beyond {} = {:.9g}: the spiral may "
                             "end or break up there. Try a smaller Mesh/Resolution.",
                             study.settings.name_of(parameter), value()));
}

void Branch::go_to(const double target, const std::function<void()> &on_the_way) {
  const auto face_target = [&] {
    if ((target - value()) * direction < 0) {
      heading.second *= -1;
      direction *= -1;
      predictor.reset();
    }
    steps_since_fold.reset();
  };
  if (!steps_since_fold)
    face_target();
  double nearest = value();
  const Activity activity(fmt::format("following the branch to {} = {:.9g}",
                                      study.settings.name_of(parameter), target));
  while (value() != target) {
    const double side = target - value();
    if (step(target))
      break;
    if (side * (target - value()) < 0)
      face_target();
    if (on_the_way)
      on_the_way();
    nearest = std::abs(value() - target) < std::abs(nearest - target) ? value() : nearest;
    if (steps_since_fold > patience_after_fold && (target - value()) * direction < 0)
      throw NoResult(
          fmt::format("The branch has a fold near {} = {:.6g}, and does not reach {:.9g}.",
                      study.settings.name_of(parameter), nearest, target));
  }
  steps_since_fold.reset();
}

} // namespace spirula
