#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>
#include <spirula/base/text_decoding.h>
#include <spirula/io/parameter_file.h>
#include <spirula/kinetics/registry.h>
#include <spirula/tasks/consistency.h>
#include <spirula/tasks/parameters.h>
#include <spirula/tasks/tasks.h>

#include <deal.II/base/parameter_acceptor.h>

namespace spirula {

namespace {

template <typename Section>
using Accepted = dealii::ParameterAcceptorProxy<Section>;

/// Each section declares and checks its own parameters.
struct Sections {
  Sections() { visit(&dealii::ParameterAcceptor::declare_parameters); }

  /// deal.II's functions for all acceptors would also take in those of a program that uses this
  /// library.
  void visit(void (dealii::ParameterAcceptor::*action)(dealii::ParameterHandler &)) {
    for (dealii::ParameterAcceptor *section : std::initializer_list<dealii::ParameterAcceptor *>{
             &run, &model, &domain, &boundary, &mesh, &solver, &continuation, &evolve, &pulse,
             &convergence, &stability}) {
      section->enter_my_subsection(prm);
      (section->*action)(prm);
      section->leave_my_subsection(prm);
    }
  }

  std::string printed(const dealii::ParameterHandler::OutputStyle style) const {
    std::ostringstream text;
    prm.print_parameters(text, style | dealii::ParameterHandler::KeepDeclarationOrder);
    return text.str();
  }

  dealii::ParameterHandler prm;
  Accepted<RunSettings> run{"/"};
  Accepted<ModelSettings> model{"/Model"};
  Accepted<DomainSettings> domain{"/Domain"};
  Accepted<BoundaryConditions> boundary{"/Boundary"};
  Accepted<MeshSettings> mesh{"/Mesh"};
  Accepted<SolverSettings> solver{"/Solver"};
  Accepted<ContinuationSettings> continuation{"/Continuation"};
  Accepted<EvolveSettings> evolve{"/Evolve"};
  Accepted<PulseSettings> pulse{"/Pulse"};
  Accepted<ConvergenceSettings> convergence{"/Convergence"};
  Accepted<StabilitySettings> stability{"/Stability"};
};

/// A plugin brings parameters, so it is loaded in a pass of its own. Returns its absolute path.
std::string load_named_plugin(const Path &file, const std::vector<std::string> &assignments) {
  Sections sections;
  ParameterReader reader(sections.prm, "Model/Plugin");
  reader.read(file, assignments);
  const std::string named = reader.values().at("Model/Plugin");
  if (named.empty())
    return "";
  std::string path =
      std::filesystem::absolute(reader.source_of("Model/Plugin").parent_path() / named)
          .lexically_normal();
  try {
    load_plugin(path);
  } catch (const InputError &error) {
    throw InputError(reader.located(error.what()));
  }
  return path;
}

} // namespace

void RunSettings::declare_parameters(dealii::ParameterHandler &prm) {
  std::vector<std::pair<std::string, std::string>> names;
  for (const Task &known : tasks())
    names.emplace_back(known.name, known.name);
  add_choice(prm, "Task", task, names, "What to compute.");
  prm.add_parameter("Output directory", output_directory,
                    "Where the results go; those of an earlier run there are moved aside.");
  prm.add_parameter("Start from", start_from,
                    "A checkpoint, or the output directory that holds it, whose wave takes the "
                    "place of the cold start; constants, degree and domain may differ.");
  prm.add_parameter("Timing", prints_timing, "Whether to print the time that each stage took.");
}

Parameters Parameters::read(const Path &file, const std::vector<std::string> &assignments) {
  const std::string plugin = load_named_plugin(file, assignments);
  Sections sections;
  ParameterReader reader(sections.prm);
  reader.read(file, assignments);
  Parameters parameters;
  try {
    sections.visit(&dealii::ParameterAcceptor::parse_parameters);
    parameters = {
        sections.run,
        {sections.model, sections.domain, sections.boundary, sections.mesh, sections.solver},
        sections.continuation,
        sections.evolve,
        sections.pulse,
        sections.convergence,
        sections.stability,
        reader.values(),
        "",
        reader.warnings};
    fit_to_task(parameters);
  } catch (const InputError &error) {
    throw InputError(reader.located(error.what()));
  }

  for (const ParameterCatalogue::Entry &entry : reader.catalogue.entries)
    if (!is_same_value(parameters.values.at(entry.path()), entry.default_value))
      if (const auto reason = why_ignored(entry, parameters))
        parameters.warnings.push_back(
            reader.located(entry.path() + " has no effect with " + *reason + "."));

  // The file's format has no way to write these characters.
  std::string directory = parameters.run.output_directory;
  std::replace_if(
      directory.begin(), directory.end(),
      [](char letter) { return std::strchr("#\\\r\n", letter) != nullptr; }, '_');
  sections.prm.set("Output directory",
                   is_utf8(directory) ? directory : RunSettings().output_directory);
  sections.prm.enter_subsection("Model");
  sections.prm.set("Plugin", plugin);
  sections.prm.leave_subsection();
  parameters.resolved = sections.printed(dealii::ParameterHandler::ShortPRM);
  return parameters;
}

std::string Parameters::markdown() {
  return ParameterCatalogue(Sections().prm).markdown();
}

std::string Parameters::documented_defaults() {
  return Sections().printed(dealii::ParameterHandler::PRM);
}

} // namespace spirula
