#include "app/input/consistency.h"

#include <spirula/base/errors.h>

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
  const std::string freezing = "Evolve/Freezing = " + parameters.values.at("Evolve/Freezing");
  if (evolve.is_in_laboratory() && settings.boundary.activator != ActivatorCondition::neumann)
    throw InputError("Boundary/Activator must be neumann with " + freezing +
                     ": a spiral condition takes its centre from the frame.");
  if ((evolve.freezing == Freezing::tip || evolve.freezing == Freezing::follow) &&
      (settings.domain.hole > 0 || settings.model.arms > 1))
    throw InputError(freezing + " cannot go with a Domain/Hole or several Model/Arms, where there "
                                "is no one tip to follow.");
  if (evolve.scheme == EvolveSettings::Scheme::explicit_stages && !evolve.is_explicit())
    throw InputError("Evolve/Scheme = explicit cannot go with " + freezing +
                     ": its frame stands still. Take follow or off.");
  if (evolve.freezing == Freezing::follow && !evolve.is_explicit())
    throw InputError("Evolve/Scheme = crank-nicolson cannot go with " + freezing +
                     ". Take template, which also keeps the tip in the domain.");
  if (evolve.end_time > 1e9 * (evolve.time_step > 0 ? evolve.time_step : 1))
    throw InputError("Evolve/End time is more than the limit of 1e9 time steps.");
}

void fit_to_meander(Settings &settings) {
  if (settings.domain.hole > 0 || settings.model.arms > 1)
    throw InputError(
        std::string(settings.domain.hole > 0 ? "Domain/Hole must be 0" : "Model/Arms must be 1") +
        " for a meandering spiral, which is followed by its one free tip. Task = evolve simulates "
        "others.");
  if (!settings.domain.is_automatic())
    throw InputError("Domain/Shape must be auto for a meandering spiral: only in the plane does it "
                     "return to its shape. Task = evolve simulates it in a disk or box.");
  settings.boundary = {};
  settings.domain = {};
}

void fit_to_motion(Settings &settings) {
  if (settings.domain.hole > 0 || settings.model.arms > 1)
    throw InputError("Task = motion follows one free tip, so Domain/Hole must be 0 and Model/Arms "
                     "1. Task = evolve simulates others.");
  settings.model.is_simulated = true;
  settings.boundary = {};
  settings.domain = {};
}

void fit_to_curve(Parameters &parameters) {
  Settings &settings = parameters.settings;
  parameters.curve.parameters_in(settings, parameters.continuation);
  if (parameters.curve.kind == "resonance")
    fit_to_meander(settings);
  if (parameters.curve.kind == "critical") {
    settings.domain.require_straight_wall();
    if (settings.model.arms > 1)
      throw InputError(
          "Model/Arms must be 1 for Curve/Kind = critical, which computes a single finger.");
  }
}

void refuse_twist_as_parameter(const Parameters &parameters) {
  const std::string &task = parameters.run.task;
  const bool is_twist =
      task == "curve"
          ? contains(parameters.curve.parameters_in(parameters.settings, parameters.continuation),
                     Scalar::twist())
          : (task == "critical" || task == "continuation") &&
                parameters.continuation.parameter_in(parameters.settings) == Scalar::twist();
  if (is_twist)
    throw InputError(
        "Task must be continuation, with rigid spirals, for Twist to be the parameter.");
}

void fit_to_scroll(Parameters &parameters) {
  const ScrollSettings &scroll = parameters.scroll;
  Settings &settings = parameters.settings;
  settings.model.twist = scroll.twist;
  const bool is_twisted =
      scroll.twist != 0 || (parameters.run.task == "continuation" &&
                            parameters.continuation.parameter_in(settings) == Scalar::twist());
  if (is_twisted && !scroll.wavenumbers.empty())
    throw InputError("Scroll/Wavenumbers are for a scroll without twist, so they cannot go with "
                     "Scroll/Twist or a branch in it.");
  if (is_twisted || !scroll.wavenumbers.empty())
    settings.domain.keep_round(is_twisted ? "Scroll/Twist" : "Scroll/Wavenumbers");
}

/// What is wrong with every case is refused at once. A swept path may be what would mend it.
void check_cases(Parameters one_case) {
  const auto &axes = one_case.sweep.axes;
  one_case.run.task = one_case.sweep.task;
  if (std::all_of(axes.begin(), axes.end(), [](const auto &axis) { return axis.path.empty(); }))
    fit_to_task(one_case);
}

} // namespace

void fit_to_task(Parameters &parameters) {
  const std::string &task = parameters.run.task;
  DomainSettings &domain = parameters.settings.domain;
  if (task == "sweep")
    return check_cases(parameters);
  if (task == "curve")
    fit_to_curve(parameters);
  if (task == "continuation" || task == "critical")
    parameters.continuation.parameter_in(parameters.settings);
  if (task != "continuation" || parameters.continuation.meanders)
    refuse_twist_as_parameter(parameters);
  if (task == "critical")
    domain.require_straight_wall();
  if (task == "pulse" && parameters.pulse.finds_fold &&
      !parameters.continuation.has_stray_default(parameters.settings.model) &&
      !parameters.continuation.parameter_in(parameters.settings).is_coefficient())
    throw InputError("Continuation/Parameter must be a constant of the medium for Task = pulse.");
  if (task == "spiral" || (task == "continuation" && !parameters.continuation.meanders))
    fit_to_scroll(parameters);
  if (task == "motion")
    fit_to_motion(parameters.settings);
  if (task == "evolve")
    fit_to_evolution(parameters);
  if (task == "meander" || (task == "continuation" && parameters.continuation.meanders))
    fit_to_meander(parameters.settings);
  if (parameters.settings.model.arms > 1 && task == "critical")
    throw InputError("Model/Arms must be 1 for Task = critical, which computes a single finger.");
  if (parameters.settings.model.arms > 1 && task != "pulse" && task != "pace")
    domain.keep_about_core("several Model/Arms");
}

} // namespace spirula
