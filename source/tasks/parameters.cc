#include <spirula/base/parameters.h>
#include <spirula/io/parameter_file.h>
#include <spirula/tasks/parameters.h>
#include <spirula/tasks/tasks.h>

#include <deal.II/base/parameter_acceptor.h>

namespace spirula {

namespace {

template <typename Section>
using Accepted = dealii::ParameterAcceptorProxy<Section>;

/// Each section declares and checks its own parameters.
struct Sections {
  Sections() { dealii::ParameterAcceptor::declare_all_parameters(prm); }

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
};

} // namespace

void RunSettings::declare_parameters(dealii::ParameterHandler &prm) {
  std::vector<std::pair<std::string, std::string>> names;
  for (const Task &known : tasks())
    names.emplace_back(known.name, known.name);
  add_choice(prm, "Task", task, names, "What to compute.");
  prm.add_parameter("Output directory", output_directory,
                    "Where the results go; those of an earlier run there are moved aside.");
}

Parameters Parameters::read(const Path &file, const std::vector<std::string> &assignments) {
  Sections sections;
  read_parameters(sections.prm, file, assignments);
  dealii::ParameterAcceptor::parse_all_parameters(sections.prm);
  return {sections.run,
          {sections.model, sections.domain, sections.boundary, sections.mesh, sections.solver},
          sections.printed(dealii::ParameterHandler::ShortPRM)};
}

std::string Parameters::documented_defaults() {
  return Sections().printed(dealii::ParameterHandler::PRM);
}

} // namespace spirula
