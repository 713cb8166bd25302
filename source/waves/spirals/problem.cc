#include "waves/spirals/problem.h"

#include <spirula/base/errors.h>

#include "base/interruption.h"
#include "discretization/domains/catalogue.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/domain.h"
#include "discretization/frozen/stationary.h"
#include "numerics/paths/events.h"
#include "waves/trains/solitary_pulse.h"

namespace spirula {

namespace {

/// A front that moves changes the activator by its range. Far more than that is a spike, which a
/// coarse mesh can hold where the kinetics have a root that no wave visits.
bool has_spike(const Wave &solved, const Wave &guess) {
  constexpr double most_ranges = 2;
  const unsigned int activator = guess.medium->activator;
  State units(guess.medium->n_species(), infinity);
  units[activator] = guess.scales().range[activator];
  Vector change = solved.fields;
  change -= guess.fields;
  return change.divided_by(guess.space->by_species(units)).linfty_norm() > most_ranges;
}

} // namespace

Problem::Problem(std::shared_ptr<Context> context, Settings settings)
    : context(std::move(context)), settings(std::move(settings)) {}

Problem Problem::coarsened() const {
  Problem coarse = *this;
  coarse.settings.mesh.is_for_travel = true;
  return coarse;
}

Wave Problem::blank_wave() const {
  Wave wave;
  wave.context = context;
  wave.medium = settings.model.medium;
  wave.sense = settings.model.sense;
  wave.arms = settings.model.arms;
  wave.boundary = settings.boundary;
  wave.set_coefficients(settings.model.coefficients);
  return wave;
}

DomainPointer Problem::domain_for(const Wave &wave, const double enlargement) const {
  return spirula::domain_for(wave, settings.domain, settings.mesh.tolerance, enlargement);
}

BoundaryConditions Problem::boundary_on(const Domain &domain) const {
  return {domain.activator_condition(settings.boundary.activator), settings.boundary.inhibitor};
}

bool Problem::has_train() {
  if (!far_field && no_train.empty())
    try {
      far_field.emplace(blank_wave(), settings.solver);
    } catch (const NoResult &failure) {
      no_train = failure.what();
    }
  return far_field.has_value();
}

WaveTrain &Problem::train() {
  return has_train() ? *far_field : throw NoResult(no_train);
}

std::optional<double> Problem::far_speed(const Wave &wave) {
  if (!has_train())
    return std::nullopt;
  WaveTrain trial = train();
  const double period = wave.period();
  // A point of the medium goes through the rim's states against the sense of rotation.
  const int turning = wave.excitation->is_phase_wave ? -wave.sense * winding_on_rim(wave) : 0;
  // Short trains exist in fewer media, so the medium changes while the train is the longer.
  if (period > (1 + WaveTrain::largest_stretch) * trial.period() &&
      !trial.set_period(period, turning))
    return std::nullopt;
  if (!trial.set_coefficients(wave.scalars) || !trial.set_period(period, turning))
    return std::nullopt;
  far_field = trial;
  return trial.speed();
}

void Problem::update_far_field(Wave &wave) {
  if (wave.sense * wave.omega() > 1e-14 * wave.scale_of(Scalar::omega()))
    if (far_speed(wave)) {
      train().describe_far_field(wave);
      // It takes a further solve, and only matters once an arm could fit.
      constexpr double least_involute_in_decay_lengths = 25;
      const bool is_wide = wave.far_speed() > least_involute_in_decay_lengths *
                                                  wave.decay_length() * std::abs(wave.omega());
      const auto alone = is_wide ? pulse_speed(wave.scalars) : std::nullopt;
      wave.wake_effect = alone ? std::abs(1 - train().speed() / *alone) : 1;
    }
}

std::optional<double> Problem::pulse_speed(const Coefficients &coefficients) {
  if (pulse && pulse->set_coefficients(coefficients))
    return pulse->speed();
  pulse = far_field;
  if (pulse && pulse->make_solitary() && pulse->set_coefficients(coefficients))
    return pulse->speed();
  pulse.reset();
  return std::nullopt;
}

WaveTrain Problem::users_train() {
  Coefficients coefficients = settings.model.coefficients;
  const double target = coefficients.excitability;
  coefficients.excitability = std::max(target, train().wave().scalars.excitability);
  if (!train().set_coefficients(coefficients))
    throw NoResult("The plane wave was lost on the way to this medium.");
  if (coefficients.excitability > target)
    far_field = weakened_to(target, train());
  return train();
}

NewtonOutcome Problem::solve(Wave &wave, const Closure &closure, const double tolerance) {
  stop_if_requested(context->communicator);
  Wave solved = wave;
  const NewtonOutcome outcome = spirula::solve(solved, closure, tolerance, settings.solver);
  if (!outcome.converged || has_spike(solved, wave))
    return {false, outcome.steps};
  solved.rescale();
  if (is_swayed_by_boundary(solved) && has_train())
    match_wavelength(solved, closure, tolerance);
  update_far_field(solved);
  if (solved.boundary.activator != ActivatorCondition::neumann &&
      solved.domain().anchor == Anchor::tip && !settings.domain.is_plane() &&
      !match_involute(solved, wave.involute_offset, closure, tolerance)) {
    context->progress("  omega and the boundary's involute did not come to agree");
    return {false, outcome.steps};
  }
  wave = std::move(solved);
  return outcome;
}

bool Problem::match_involute(Wave &wave, const double held, const Closure &closure,
                             const double tolerance) {
  // A plain iteration overshoots, so the first step goes half of the way.
  constexpr double share_of_tolerance = 0.02, first_slope = -2;
  ZeroSearch search(std::abs(held), share_of_tolerance * tolerance, first_slope);
  search.longest_step = infinity;
  // Far inside the circle, the boundary does not feel its radius, which is then mostly noise.
  double reached = held, omega_slope = 0;
  search.is_close = [&](const double step) {
    return std::abs(omega_slope * step) < share_of_tolerance * tolerance * std::abs(wave.omega());
  };
  const auto defect_with = [&](const double offset) -> std::optional<Measured> {
    if (offset != held) {
      const double omega = wave.omega();
      wave.involute_offset = offset;
      if (!spirula::solve(wave, closure, tolerance, settings.solver).converged)
        return std::nullopt;
      omega_slope = (wave.omega() - omega) / (offset - reached);
      reached = offset;
      wave.rescale();
      update_far_field(wave);
    }
    return Measured{wave.involute_offset - offset, {}};
  };
  return search.from(held, defect_with).has_value();
}

bool Problem::is_swayed_by_boundary(const Wave &wave) {
  // ω changes with the boundary's wavenumber as much as a train's does at two of these.
  constexpr double group_decay_lengths = 3;
  return wave.excitation->is_phase_wave && wave.domain().anchor == Anchor::core &&
         wave.boundary.activator != ActivatorCondition::neumann && wave.sense * wave.omega() > 0 &&
         (wave.domain().reach() < group_decay_lengths * wave.group_decay_length() ||
          !far_speed(wave));
}

void Problem::match_wavelength(Wave &wave, const Closure &closure, const double tolerance) {
  // In the wavelength's logarithm. A longer step turns the outer coils too far for Newton's method.
  constexpr double share_of_tolerance = 0.02, first_step = 0.1, longest_step = 0.3;
  ZeroSearch search(1, share_of_tolerance * tolerance);
  search.probe = first_step;
  search.longest_step = longest_step;
  WaveTrain trial = train();
  Wave matched = wave;
  const auto defect_at = [&](const double logarithm) -> std::optional<Measured> {
    if (!trial.set_coefficients(matched.scalars) || !trial.set_wavelength(std::exp(logarithm)))
      return std::nullopt;
    trial.describe_far_field(matched);
    if (!spirula::solve(matched, closure, tolerance, settings.solver).converged)
      return std::nullopt;
    return Measured{trial.period() / matched.period() - 1, {}};
  };
  if (search.from(std::log(trial.wavelength()), defect_at)) {
    wave = matched;
    far_field = trial;
  }
}

bool Problem::settle(Wave &wave, const Closure &closure, const double tolerance) {
  if (solve(wave, closure, tolerance).converged)
    return true;
  if (Wave damped = wave; damp_profile_errors(damped, closure, settings.solver) &&
                          solve(damped, closure, tolerance).converged) {
    wave = damped;
    return true;
  }
  // Time steps need phase conditions that the frame's velocities act on at once.
  if (wave.domain().follows_front() || closure.extra)
    return false;
  // A thin step in the kinetics gives the residual small local minima. Newton's method sticks in
  // those, and time steps do not, so they go nearly all the way.
  Wave relaxed = wave;
  if (!relax(relaxed, closure, settings.solver, patient_relaxation, rough_tolerance) ||
      !solve(relaxed, closure, tolerance).converged)
    return false;
  wave = relaxed;
  return true;
}

} // namespace spirula
