#include <spirula/base/errors.h>
#include <spirula/tasks/consistency.h>

#include <fmt/core.h>

namespace spirula {

namespace {

using Shape = DomainSettings::Shape;

/// The parameters whose paths start so are used only if another has one of these values.
struct Use {
  std::vector<std::string> starts;
  std::string condition;
  std::vector<std::string> values;
};

const std::vector<Use> uses{
    {{"Continuation/Parameter"}, "Task", {"continuation", "critical", "pulse"}},
    {{"Continuation/Values", "Continuation/E", "Continuation/Direction", "Continuation/Most",
      "Continuation/Largest"},
     "Task",
     {"continuation"}},
    {{"Continuation/Direction", "Continuation/Most", "Continuation/Largest"},
     "Continuation/Values",
     {""}},
    {{"Evolve/"}, "Task", {"evolve"}},
    {{"Pulse/"}, "Task", {"pulse"}},
    {{"Convergence/"}, "Task", {"convergence"}},
    {{"Stability/"}, "Task", {"spiral", "continuation"}},
    {{"Boundary/Activator", "Start from"},
     "Task",
     {"spiral", "continuation", "convergence", "evolve"}},
    {{"Domain/", "Boundary/", "Solver/"},
     "Task",
     {"spiral", "continuation", "convergence", "evolve", "critical"}},
    {{"Domain/Width", "Domain/Height", "Domain/Tip position", "Domain/Wall angle",
      "Domain/Free curl"},
     "Domain/Shape",
     {"box"}},
    {{"Domain/Radius"}, "Domain/Shape", {"disk"}},
    {{"Domain/Arm length"}, "Domain/Shape", {"box", "arm"}},
    {{"Domain/About", "Domain/Phase condition"}, "Domain/Shape", {"disk", "box"}},
    {{"Solver/Fill level"}, "Solver/Preconditioner", {"riluk"}}};

void fit_to_evolution(Parameters &parameters) {
  Settings &settings = parameters.settings;
  if (settings.domain.shape == Shape::arm)
    throw InputError("Domain/Shape must be disk or box for Task = evolve.");
  // A wave that is still forming has no size to fit a domain to, and no far field.
  if (settings.domain.shape == Shape::automatic) {
    settings.domain.shape = Shape::disk;
    parameters.values["Domain/Shape"] = "disk";
  }
  if (settings.boundary.activator == ActivatorCondition::automatic)
    settings.boundary.activator = ActivatorCondition::neumann;
  const EvolveSettings &evolve = parameters.evolve;
  if (evolve.freezing == Freezing::off &&
      settings.boundary.activator != ActivatorCondition::neumann)
    throw InputError("Boundary/Activator must be neumann with Evolve/Freezing = off: a spiral "
                     "condition takes its centre from the frame.");
  if (evolve.end_time > 1e9 * (evolve.time_step > 0 ? evolve.time_step : 1))
    throw InputError("Evolve/End time is more than the limit of 1e9 time steps.");
}

} // namespace

void fit_to_task(Parameters &parameters) {
  const std::string &task = parameters.run.task;
  const DomainSettings &domain = parameters.settings.domain;
  if (task == "continuation" || task == "critical" ||
      (task == "pulse" && parameters.pulse.finds_fold))
    parameters.continuation.parameter_in(parameters.settings.model);
  if (task == "critical" && (domain.shape == Shape::disk || domain.anchor == Anchor::core))
    throw InputError("Domain/Shape must be auto, arm, or a box about the tip for Task = critical: "
                     "the finger needs a straight wall.");
  if (task == "evolve")
    fit_to_evolution(parameters);
}

std::optional<std::string> why_ignored(const ParameterCatalogue::Entry &entry,
                                       const Parameters &parameters) {
  const std::string &model = parameters.settings.model.name;
  if (entry.sections.size() == 2 && entry.sections[0] == "Model" && entry.sections[1] != model)
    return "Model/Name = " + model;
  for (const Use &use : uses) {
    const std::string &value = parameters.values.at(use.condition);
    for (const std::string &start : use.starts)
      if (entry.path().rfind(start, 0) == 0 &&
          std::find(use.values.begin(), use.values.end(), value) == use.values.end())
        return fmt::format("{} = {}", use.condition, value);
  }
  return std::nullopt;
}

} // namespace spirula
