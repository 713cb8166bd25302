#include "discretization/frozen/stationary.h"

#include "base/interruption.h"
#include "discretization/frozen/frozen_system.h"
#include "numerics/linear/linear_solver.h"

namespace spirula {

namespace {

/// A linearised step can move a front by a fraction of its width only.
constexpr double largest_change = 0.7;

/// Returns the size of the fields' change, and makes the change unless it is too large.
double implicit_step(Wave &wave, const Closure &closure, const double time_step,
                     LinearSolver &solver) {
  FrozenSystem system(wave, closure);
  BorderedVector x = system.pack(wave), change;
  if (!solver.solve(system.linearise(x, {1, 1, 1 / time_step}), system.residual(x), change, 1e-3))
    return infinity;
  x.add(-1, change);
  // The frame's velocities are not evolved, and may jump.
  std::fill(change.border.begin(), change.border.end(), 0.);
  const double size = system.size_of(change);
  if (!(size < largest_change))
    return size;
  // No later step could leave a state at which the kinetics are not defined.
  if (!system.residual(x).is_finite())
    return infinity;
  wave = system.unpack(x);
  return size;
}

/// The change grows with the step at most linearly, and hardly at all once it is small.
double step_factor(const double target_change, const double change) {
  constexpr double small_change = 0.1;
  constexpr double least = 0.2, most = 2.5, most_if_small = 6;
  return std::clamp(target_change / change, least, change < small_change ? most_if_small : most);
}

} // namespace

void stop_if_requested(const Wave &wave) {
  if (wave.space->partitioner->n_mpi_processes() ==
      mpi::n_mpi_processes(wave.context->communicator))
    stop_if_requested(wave.context->communicator);
}

NewtonOutcome solve(Wave &wave, const Closure &closure, const double tolerance,
                    const SolverSettings &settings) {
  FrozenSystem system(wave, closure);
  BorderedVector x = system.pack(wave);
  const NewtonOutcome outcome = newton(system, x, tolerance, settings);
  if (!outcome.converged)
    return outcome;
  Wave solved = system.unpack(x);
  if (!wave.medium->admits(solved.scalars))
    return {false, outcome.steps};
  wave = std::move(solved);
  return outcome;
}

bool relax(Wave &wave, const Closure &closure, const SolverSettings &settings,
           const unsigned int max_steps, const double tolerance) {
  constexpr double target_change = largest_change / 2;
  const double settled = std::min(tolerance, largest_change);
  const double long_time = 10 * wave.scales().slow_time();
  const double shortest = 0.01 / wave.scales().front_rate;
  double time_step = 2 / wave.scales().front_rate;

  Wave current = wave;
  LinearSolver solver(settings, equation_weights_of(wave, unknowns_of(wave, closure).size()));
  Activity activity(wave.context->screen, "relaxing");
  for (unsigned int step = 0; step < max_steps && time_step > shortest; ++step) {
    activity.reach(fmt::format("step {} of at most {}", step + 1, max_steps));
    stop_if_requested(wave);
    solver.discard_factorization();
    const double size = implicit_step(current, closure, time_step, solver);
    if (size < settled && time_step > long_time) {
      wave = current;
      return true;
    }
    // Steps this long are Newton's, which can go round in a cycle. Short ones lead out of it.
    constexpr double endless = 1e3, share_after_cycle = 0.1;
    time_step = time_step > endless * long_time ? share_after_cycle * long_time
                                                : time_step * step_factor(target_change, size);
  }
  return false;
}

bool damp_profile_errors(Wave &wave, const Closure &closure, const SolverSettings &settings) {
  Wave current = wave;
  LinearSolver solver(settings, equation_weights_of(wave, unknowns_of(wave, closure).size()));
  for (const double slow_times : {3., 30.})
    if (implicit_step(current, closure, slow_times * wave.scales().slow_time(), solver) >=
        largest_change)
      return false;
  wave = current;
  return true;
}

std::optional<Tangent> tangent_of(const Wave &wave, const Closure &closure,
                                  const SolverSettings &settings) {
  FrozenSystem system(wave, closure);
  BorderedVector unit = system.zero(), slope;
  unit.border.back() = 1;
  if (!LinearSolver(settings, system.equation_weights())
           .solve(system.linearise(system.pack(wave), {}), unit, slope, 1e-6))
    return std::nullopt;

  Tangent tangent{slope.field, {}};
  wave.space->make_continuous(tangent.fields);
  tangent.scalars.shape.resize(wave.scalars.shape.size());
  tangent.scalars.constants.resize(wave.scalars.constants.size());
  tangent.scalars.excitability = 0;
  for (unsigned int k = 0; k < slope.border.size(); ++k)
    tangent.scalars[system.unknowns()[k]] = slope.border[k];
  if (closure.extra == Scalar::way())
    for (const auto &[parameter, from, to] : wave.scalars.legs)
      tangent.scalars[parameter] = (to - from) * tangent.scalars.way;
  return tangent;
}

} // namespace spirula
