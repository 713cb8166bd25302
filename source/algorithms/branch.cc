#include <spirula/algorithms/branch.h>
#include <spirula/algorithms/domain.h>
#include <spirula/algorithms/refinement.h>
#include <spirula/analysis/core.h>
#include <spirula/io/progress.h>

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
    : study(study), parameter(parameter), current(std::move(start)), heading(parameter, direction), direction(direction) {}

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
  return fixed == parameter ? closure : closure.exchanging(parameter, wave, fixed, wave.scalars[fixed]);
}

void Branch::aim() {
  Closure closure = study.settings.domain.closure();
  closure.extra = parameter;
  closure.constraint = [leader = heading.first, factor = heading.second / current.scale_of(heading.first)](const Scalars &scalars) {
    return factor * scalars[leader];
  };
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

Scalar Branch::fastest_scalar() const {
  const auto pace = [&](const Scalar &scalar) {
    double scale = current.scale_of(scalar);
    if (scalar == Scalar::omega())
      scale = has_large_core() ? std::abs(current.omega()) : std::max(scale, 3 * std::abs(current.omega()));
    return std::abs(predictor->slopes()[scalar]) / scale;
  };
  std::vector<Scalar> candidates{parameter, Scalar::omega()};
  if (current.geometry().anchor == Anchor::tip)
    candidates.push_back(Scalar::velocity(0));
  return *std::max_element(candidates.begin(), candidates.end(),
                           [&](const Scalar &a, const Scalar &b) { return pace(a) < pace(b); });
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
  return std::min({predictor->natural_step(), within(Scalar::omega(), omega_change),
                   within(parameter, 0.5 * current.scale_of(parameter)),
                   within(Scalar::velocity(0), 0.1 * current.scale_of(Scalar::velocity(0)))});
}

void Branch::require_target_before_end(const double target) const {
  const Scalars &slopes = predictor->slopes();
  const double to_end = -1.5 * current.omega() / slopes.frame.omega * slopes[parameter];
  const double radius = core_of(current).radius / current.scales().length;
  const double share = (target - value()) / to_end;
  // The law ω ∝ distance^(3/2) holds ever better as the core grows.
  if (radius > 1000 && share > 1 + 5 / std::cbrt(radius))
    throw NoSpiral(fmt::format("No spiral exists at {0} = {1:.9g}. Its core becomes infinite at {0} "
                               "= {2:.6g}, and beyond that a broken wave retracts and does not curl up.",
                               study.settings.name_of(parameter), target, value() + to_end),
                   value() + to_end);
  if (radius > largest_core && share > 0)
    throw NoResult("The medium is so close to the point where the core becomes infinite that it "
                   "cannot be told on which side it lies. Task = critical finds that point.");
}

bool Branch::fit_geometry(Wave &wave, const Scalar &fixed) {
  const auto wanted = geometry_for(wave, study.settings);
  if (is_adequate(wave.geometry(), *wanted, study.settings.domain))
    return true;
  const auto moved = solved_on(wave, wanted, fixing(fixed, wave), study);
  if (moved)
    wave = *moved;
  return moved.has_value();
}

bool Branch::step(const std::optional<double> target) {
  if (!predictor)
    aim();
  if (target && has_large_core())
    require_target_before_end(*target);

  const double start = value(), slope = predictor->slopes()[parameter];
  for (; boldness > 1e-3; boldness /= 2.5) {
    double length = boldness * longest_step();
    const double to_target = target ? (*target - start) / slope : -1;
    const bool lands = to_target >= 0 && to_target < 1.15 * length;
    length = lands ? to_target : length;
    const Scalar leader = fastest_scalar();
    const Scalar fixed = lands ? parameter : leader;
    Wave next = predictor->wave_at(length, study.settings.mesh);
    if (lands)
      next.scalars[parameter] = *target;
    if (parameter.kind == Scalar::Kind::constant && parameter.index >= next.medium->first_diffusion && next.scalars[parameter] < 0)
      continue;

    if (next.geometry().kind == Geometry::Kind::box)
      mend_profiles(next, fixing(fixed, next), study.settings.solver);
    const NewtonOutcome outcome = study.solve(next, fixing(fixed, next));
    const bool has_left_plane = study.settings.domain.is_plane() && next.omega() * next.sense <= 0;
    if (!outcome.converged || has_left_plane || !fit_geometry(next, fixed)) {
      boldness = std::min(boldness, length / longest_step());
      continue;
    }
    boldness = std::min(boldness * (outcome.steps <= 4 ? 1.6 : outcome.steps <= 6 ? 1 : 0.7), 1.);
    heading = {leader, std::copysign(1., predictor->slopes()[leader])};
    current = next;
    if (has_large_core() && !lands && core_of(current).radius > delicate_core * current.scales().length) {
      const Goal goal{parameter, fixing(Scalar::omega(), current), 0.01 * std::abs(value() - start) / current.scale_of(parameter)};
      current = refine(current, goal, study).wave;
    }
    predictor.reset();
    progress("  {} = {:<12.9g} omega = {:<12.6g} {}, {} unknowns", study.settings.name_of(parameter),
             value(), current.omega(), current.geometry().describe(), current.space->n_unknowns());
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
      throw NoResult(fmt::format("The branch has a fold near {} = {:.6g}, and does not reach {:.9g}.",
                                 study.settings.name_of(parameter), nearest, target));
  }
  steps_since_fold.reset();
}

} // namespace spirula
