#include <spirula/adaptivity/problem.h>
#include <spirula/base/errors.h>
#include <spirula/base/interruption.h>
#include <spirula/domains/catalogue.h>
#include <spirula/frozen/stationary.h>

namespace spirula {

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
  static_cast<Tuning &>(wave.scalars) = settings.model.tuning;
  wave.retune();
  return wave;
}

DomainPointer Problem::domain_for(const Wave &wave, const double enlargement) const {
  return spirula::domain_for(wave, settings.domain, settings.mesh.tolerance, enlargement);
}

BoundaryConditions Problem::boundary_on(const Domain &domain) const {
  return {domain.activator_condition(settings.boundary.activator), settings.boundary.inhibitor};
}

WaveTrain &Problem::train() {
  if (!far_field)
    far_field.emplace(blank_wave(), settings.solver);
  return *far_field;
}

std::optional<double> Problem::far_speed(const Wave &wave) {
  WaveTrain trial = train();
  const double period = wave.period();
  // Short trains exist in fewer media, so the medium changes while the train is the longer.
  if (period > (1 + WaveTrain::largest_stretch) * trial.period() && !trial.set_period(period))
    return std::nullopt;
  if (!trial.set_tuning(wave.scalars) || !trial.set_period(period))
    return std::nullopt;
  far_field = trial;
  return trial.speed();
}

void Problem::update_far_field(Wave &wave) {
  if (wave.sense * wave.omega() > 1e-14 * wave.scale_of(Scalar::omega()))
    if (const auto speed = far_speed(wave)) {
      wave.set_far_speed(*speed);
      wave.phase_direction = train().phase_direction();
    }
}

WaveTrain Problem::users_train() {
  const Tuning &tuning = settings.model.tuning;
  if (!train().set_tuning(tuning) && !(train().make_solitary() && train().set_tuning(tuning)))
    throw NoResult("No spiral exists in this medium: it is too weakly excitable even for a plane "
                   "wave. Task = pulse, in a stronger medium, finds where waves end.");
  return train();
}

NewtonOutcome Problem::solve(Wave &wave, const Closure &closure, const double tolerance) {
  stop_if_requested(context->communicator);
  const NewtonOutcome outcome = spirula::solve(wave, closure, tolerance, settings.solver);
  if (!outcome.converged)
    return outcome;
  wave.retune();
  update_far_field(wave);
  return outcome;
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
  Wave relaxed = wave;
  if (!relax(relaxed, closure, settings.solver, patient_relaxation) ||
      !solve(relaxed, closure, tolerance).converged)
    return false;
  wave = relaxed;
  return true;
}

} // namespace spirula
