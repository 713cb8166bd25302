#include "waves/branches/spiral_family.h"

#include "model/medium/local_medium.h"
#include "waves/spirals/refinement.h"
#include "waves/spirals/transfer.h"

namespace spirula {

namespace {

/// Beyond this, in units of the medium's length, ω is lost in the parameter's rounding and the
/// solvers' tolerances.
constexpr double largest_core = 1e9;

/// Beyond this, a rough mesh's error in the parameter rivals the distance to the branch's end.
constexpr double delicate_core = 1e6;

/// Aims at five or six Newton steps for each step along the branch.
double step_growth(const unsigned int newton_steps, const double size) {
  constexpr double if_easy = 1.6, if_hard = 0.7;
  // In a shorter step they go on the new mesh, and shortening it would not make them fewer.
  constexpr double short_step = 0.05;
  return newton_steps <= 4 || size < short_step ? if_easy : newton_steps <= 6 ? 1 : if_hard;
}

double core_in_lengths(const Wave &wave) {
  return wave.frame().turning_radius(wave.domain().focus(wave)) / wave.scales().length;
}

} // namespace

bool has_outgrown_spot(const Wave &wave) {
  // What lies so far inside its circle, a tip feels no more than such a share of the spot.
  constexpr double decay_lengths = 15, share = 1e-3;
  constexpr unsigned int n_points = 400;
  if (wave.scalars.contrast == 0)
    return false;
  const double core = wave.domain().focus(wave).norm(),
               inner = core - decay_lengths * wave.decay_length();
  const Heterogeneity &heterogeneity = *wave.medium->heterogeneity;
  std::vector<Point> points;
  for (unsigned int k = 0; k < n_points; ++k)
    points.emplace_back(
        std::min(wave.geometry().reach(), heterogeneity.outer_radius) * k / n_points, 0);
  LocalMedium ray(heterogeneity, points);
  ray.evaluate(wave.scalars);
  const auto first_felt = std::count_if(points.begin(), points.end(),
                                        [&](const Point &point) { return point[0] < inner; });
  bool is_uniform = first_felt > 0 && first_felt < n_points;
  for (std::size_t k = 0; k < heterogeneity.varied.size() && is_uniform; ++k)
    is_uniform = ray.range_of(k, first_felt) <= share * ray.range_of(k, 0);
  return is_uniform;
}

Coordinates SpiralFamily::scales() const {
  // The shares by which each may change. A large core follows its power law, and goes further.
  constexpr double of_omega = 0.25, of_omega_at_large_core = 0.7;
  constexpr double of_parameter = 0.5, of_frame = 0.1, of_contact = 0.15;
  double omega = (has_large_core() ? of_omega_at_large_core : of_omega) * std::abs(wave.omega());
  // With a wall, ω may pass through zero.
  if (!has_large_core() && wave.domain().anchor == Anchor::tip)
    omega += of_frame * wave.scale_of(Scalar::omega());
  return {of_parameter * wave.scale_of(parameter), omega,
          of_frame * wave.scale_of(Scalar::velocity(0)), of_contact};
}

Closure SpiralFamily::across(const Coordinates &normal, const Wave &through) const {
  // The tip's speed is another thing, or nothing, on a domain that the wave may yet move to.
  const bool has_speed = through.domain().anchor == Anchor::tip && !has_large_core();
  return problem.settings.domain.closure().holding(
      parameter, through,
      {{parameter, normal[0]},
       {Scalar::omega(), normal[1]},
       {Scalar::velocity(0), has_speed ? normal[2] : 0}},
      normal[3]);
}

std::optional<Coordinates> SpiralFamily::tangent(const Coordinates &normal) {
  if (!predictor) {
    const auto slopes = tangent_of(wave, across(normal, wave), problem.settings.solver);
    if (!slopes)
      throw NoResult(fmt::format("The branch has no direction at {} = {:.9g}. Try another "
                                 "Solver/Preconditioner, or start elsewhere.",
                                 problem.settings.name_of(parameter), wave.scalars[parameter]));
    predictor.emplace(wave, *slopes, has_large_core());
  }
  return coordinates_in(predictor->slopes(), predictor->contact_slope());
}

double SpiralFamily::longest_step(const Coordinates &forward,
                                  const std::optional<double> target) const {
  // A larger one takes an arm, which has no centre.
  constexpr double largest_on_disk = 300;
  if (target && has_outgrown_spot(wave) && core_in_lengths(wave) > largest_on_disk)
    throw NoResult(fmt::format("The spot does not anchor the spiral: at {} = {:.6g} its core has "
                               "the radius {:.3g}, and the tip no longer feels the spot. "
                               "Without Medium/Constants, Task = spiral computes such a free one.",
                               problem.settings.name_of(parameter), wave.scalars[parameter],
                               wave.domain().focus(wave).norm()));
  if (target && has_large_core())
    require_target_before_end(*target);
  // One that must stay positive goes half of the way to zero at the most.
  const bool nears_zero = forward[0] < 0 && parameter.kind == Scalar::Kind::constant &&
                          wave.medium->must_be_positive(parameter.index);
  return nears_zero
             ? std::min(predictor->natural_step(), -wave.scalars[parameter] / (2 * forward[0]))
             : predictor->natural_step();
}

void SpiralFamily::require_target_before_end(const double target) const {
  const Scalars &slopes = predictor->slopes();
  const double to_end =
      -large_core_exponent * wave.omega() / slopes.frame.omega * slopes[parameter];
  const double value = wave.scalars[parameter], core = core_in_lengths(wave);
  const double share = (target - value) / to_end;
  // The power law's relative error falls like the cube root of the core's radius.
  constexpr double least_core = 1000, error_factor = 5;
  if (core > least_core && share > 1 + error_factor / std::cbrt(core))
    throw NoSpiral(
        fmt::format("No spiral exists at {0} = {1:.9g}. Its core becomes infinite at {0} "
                    "= {2:.6g}, and beyond that a broken wave retracts and does not curl up.",
                    problem.settings.name_of(parameter), target, value + to_end),
        value + to_end);
  if (core > largest_core && share > 0)
    throw NoResult("The medium is so close to the point where the core becomes infinite that it "
                   "cannot be told on which side it lies. Task = critical finds that point.");
}

std::optional<Wave> SpiralFamily::on_suitable_domain(const Wave &solved, const Closure &closure,
                                                     const bool is_passing) const {
  // In a medium that is slow to recover, wide disks take many short steps, and arms a few.
  DomainSettings domain = problem.settings.domain;
  domain.ignores_wake = domain.ignores_wake || is_passing;
  const DomainPointer wanted = domain_for(solved, domain, problem.settings.mesh.tolerance);
  if (fitting_of(solved.domain())->can_stand_in_for(*wanted))
    return solved;
  // The time steps that settle a wave there may lead to another solution, such as a standing one.
  const std::optional<Wave> moved = solved_on(solved, wanted, closure, problem);
  return moved && std::abs(moved->omega() - solved.omega()) < scales()[1] ? moved : std::nullopt;
}

Family::Neighbour SpiralFamily::correct(const Step &step) const {
  Neighbour failure =
      Neighbour::none("The spiral may end or break up there. Try a smaller Mesh/Resolution.");

  const StepMeshing meshing = next_meshing.for_step(step);
  Wave guess = predictor->wave_at(step.length, meshing.applied_to(problem.settings.mesh));
  guess.scalars.set(parameter, step.prediction[0]);
  if (!guess.medium->admits(guess.scalars))
    return failure;

  const Closure closure =
      step.holds_parameter ? problem.settings.domain.closure() : across(step.normal, guess);
  if (fitting_of(guess.domain())->has_soft_front())
    damp_profile_errors(guess, closure, problem.settings.solver);
  const NewtonOutcome outcome = problem.solve(guess, closure);
  const bool is_on_branch =
      has_large_core()
          ? guess.sense * guess.omega() > 0
          : step.is_met_by(coordinates_in(guess.scalars, step.prediction[3]), StepMeshing::noise);
  std::optional<Wave> next = outcome.converged && is_on_branch
                                 ? on_suitable_domain(guess, closure, step.is_passing)
                                 : std::nullopt;
  if (!next)
    return failure;

  if (has_large_core() && !step.lands_on_target && core_in_lengths(*next) > delicate_core) {
    constexpr double share_of_step = 0.01;
    const double value = next->scalars[parameter],
                 change = std::abs(value - wave.scalars[parameter]);
    const Goal goal{parameter,
                    problem.settings.domain.closure().exchanging(parameter, *next, Scalar::omega(),
                                                                 next->omega()),
                    share_of_step * change / std::max(std::abs(value), change)};
    next = refine(*next, goal, problem).wave;
  }
  problem.context->progress("  {} = {:<12.9g} omega = {:<12.6g} {}, {} unknowns",
                            problem.settings.name_of(parameter), next->scalars[parameter],
                            next->omega(), next->domain().describe(), next->space->n_unknowns());
  const auto neighbour = std::make_shared<SpiralFamily>(*next, parameter, problem);
  neighbour->next_meshing = meshing.after(step);
  return {neighbour, step_growth(outcome.steps, step.size)};
}

} // namespace spirula
