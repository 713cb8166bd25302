#include <spirula/base/errors.h>
#include <spirula/input/consistency.h>

namespace spirula {

namespace {

void fit_to_evolution(Parameters &parameters) {
  Settings &settings = parameters.settings;
  // Checkpoints have the shape that was used.
  if (settings.domain.is_automatic())
    parameters.values["Domain/Shape"] = "disk";
  settings.domain.fit_to_evolution();
  // A wave that is still forming has no far field.
  if (settings.boundary.activator == ActivatorCondition::automatic)
    settings.boundary.activator = ActivatorCondition::neumann;
  const EvolveSettings &evolve = parameters.evolve;
  if (evolve.freezing == Freezing::off &&
      settings.boundary.activator != ActivatorCondition::neumann)
    throw InputError("Boundary/Activator must be neumann with Evolve/Freezing = off: a spiral "
                     "condition takes its centre from the frame.");
  if (evolve.freezing == Freezing::tip && (settings.domain.hole > 0 || settings.model.arms > 1))
    throw InputError("Evolve/Freezing cannot be tip with a Domain/Hole or several Model/Arms, "
                     "where there is no one tip to follow.");
  if (evolve.end_time > 1e9 * (evolve.time_step > 0 ? evolve.time_step : 1))
    throw InputError("Evolve/End time is more than the limit of 1e9 time steps.");
}

} // namespace

void fit_to_task(Parameters &parameters) {
  const std::string &task = parameters.run.task;
  DomainSettings &domain = parameters.settings.domain;
  if (task == "continuation" || task == "critical")
    parameters.continuation.parameter_in(parameters.settings);
  if (task == "critical")
    domain.require_straight_wall();
  if (task == "pulse" && parameters.pulse.finds_fold &&
      !parameters.continuation.parameter_in(parameters.settings).tunes_medium())
    throw InputError("Continuation/Parameter must be a constant of the medium for Task = pulse.");
  if (task == "evolve")
    fit_to_evolution(parameters);
  if (parameters.settings.model.arms > 1 && task == "critical")
    throw InputError("Model/Arms must be 1 for Task = critical, which computes a single finger.");
  if (parameters.settings.model.arms > 1 && task != "pulse")
    domain.keep_about_core("several Model/Arms");
}

} // namespace spirula
