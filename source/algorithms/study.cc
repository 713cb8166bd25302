#include <spirula/algorithms/study.h>
#include <spirula/base/errors.h>
#include <spirula/base/interruption.h>
#include <spirula/frozen/stationary.h>

namespace spirula {

Study::Study(Settings settings) : settings(std::move(settings)) {}

WaveTrain &Study::train() {
  if (!far_field)
    far_field.emplace(settings.blank_wave(), settings.solver);
  return *far_field;
}

std::optional<double> Study::far_speed(const Wave &wave) {
  WaveTrain trial = train();
  const double period = 2 * pi / std::abs(wave.omega());
  // Short trains exist in fewer media, so the medium changes while the train is the longer.
  if (period > 1.03 * trial.period() && !trial.set_period(period))
    return std::nullopt;
  if (!trial.set_tuning(wave.scalars) || !trial.set_period(period))
    return std::nullopt;
  far_field = trial;
  return trial.speed();
}

void Study::update_far_field(Wave &wave) {
  if (wave.sense * wave.omega() > 1e-14 * wave.scale_of(Scalar::omega()))
    if (const auto speed = far_speed(wave))
      wave.set_far_speed(*speed);
}

WaveTrain Study::users_train() {
  const Tuning &tuning = settings.model.tuning;
  if (!train().set_tuning(tuning) && !(train().make_solitary() && train().set_tuning(tuning)))
    throw NoResult("No spiral exists in this medium: it is too weakly excitable even for a plane "
                   "wave. Task = pulse, in a stronger medium, finds where waves end.");
  return train();
}

NewtonOutcome Study::solve(Wave &wave, const Closure &closure, const double tolerance) {
  stop_if_requested();
  const NewtonOutcome outcome = spirula::solve(wave, closure, tolerance, settings.solver);
  if (!outcome.converged)
    return outcome;
  wave.retune();
  update_far_field(wave);
  return outcome;
}

bool Study::settle(Wave &wave, const Closure &closure, const double tolerance) {
  if (solve(wave, closure, tolerance).converged)
    return true;
  if (Wave mended = wave; mend_profiles(mended, closure, settings.solver) &&
                          solve(mended, closure, tolerance).converged) {
    wave = mended;
    return true;
  }
  // Time steps need phase conditions that the frame's velocities act on at once.
  if (wave.geometry().kind == Geometry::Kind::arm || closure.extra)
    return false;
  Wave relaxed = wave;
  if (!relax(relaxed, closure, settings.solver, 150) ||
      !solve(relaxed, closure, tolerance).converged)
    return false;
  wave = relaxed;
  return true;
}

} // namespace spirula
