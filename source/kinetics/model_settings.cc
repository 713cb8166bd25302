#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>
#include <spirula/kinetics/expression.h>
#include <spirula/kinetics/model_settings.h>
#include <spirula/kinetics/registry.h>

#include <fmt/ranges.h>

namespace spirula {

namespace {

std::vector<double> one_for_each_species(const dealii::ParameterHandler &prm,
                                         const std::string &name, const Kinetics &kinetics) {
  std::vector<double> numbers = numbers_in(prm.get(name));
  if (numbers.size() != kinetics.species().size())
    throw InputError(fmt::format("Model/{} needs one number for each species ({}), but has {}.",
                                 name, fmt::join(kinetics.species(), ", "), numbers.size()));
  return numbers;
}

} // namespace

void ModelSettings::declare_parameters(dealii::ParameterHandler &prm) {
  namespace patterns = dealii::Patterns;
  std::vector<std::pair<std::string, std::string>> names;
  for (const auto &[model, kinetics] : kinetics_registry()) {
    names.emplace_back(model, model);
    prm.enter_subsection(model);
    for (const Constant &constant : kinetics->constants()) {
      const patterns::Double any;
      const Positive positive;
      prm.declare_entry(constant.name, fmt::format("{}", constant.value),
                        constant.must_be_positive ? positive : any, constant.documentation);
    }
    prm.leave_subsection();
  }
  names.emplace_back("expression", "expression");
  prm.enter_subsection("expression");
  declare_expression_parameters(prm);
  prm.leave_subsection();

  add_choice(prm, "Name", name, names,
             "The kinetics, or a plugin's name; its constants are in its subsection.");
  prm.declare_entry("Plugin", "", patterns::FileName(),
                    "A shared library with compiled kinetics, relative to the file that names it.");
  prm.declare_entry("Diffusion", "1, 0", patterns::List(patterns::Double(0)),
                    "One coefficient for each species; all but the first may be zero.");
  prm.declare_entry("Mobility", "", patterns::List(patterns::Double()),
                    "For each species, the factor M in an electric field's term M E.grad W; empty "
                    "takes the diffusion coefficients.");
  add_choice(prm, "Chirality", sense, {{"counter-clockwise", 1}, {"clockwise", -1}},
             "The spiral's sense of rotation; omega is positive for counter-clockwise.");
  prm.add_parameter("Arms", arms,
                    "The number of arms; omega is the rate at which the whole pattern turns.",
                    patterns::Integer(1, 100));
  prm.declare_entry(
      "Initial fields", "", patterns::Anything(),
      "A formula in x, y, r and theta for each species, with semicolons between them, "
      "to start from in place of the program's sketch.");
}

void ModelSettings::parse_parameters(dealii::ParameterHandler &prm) {
  prm.enter_subsection(name);
  const auto kinetics =
      name == "expression" ? make_expression_kinetics(prm) : kinetics_registry().at(name);
  tuning = {};
  for (const Constant &constant : kinetics->constants())
    tuning.constants.push_back(name == "expression" ? constant.value
                                                    : prm.get_double(constant.name));
  prm.leave_subsection();

  const std::vector<double> diffusion = one_for_each_species(prm, "Diffusion", *kinetics);
  if (diffusion[0] == 0)
    throw InputError("Model/Diffusion: the first species must diffuse, or no wave can travel.");
  medium = std::make_shared<Medium>(kinetics, diffusion[0]);
  tuning.constants.insert(tuning.constants.end(), diffusion.begin(), diffusion.end());
  mobility =
      prm.get("Mobility").empty() ? diffusion : one_for_each_species(prm, "Mobility", *kinetics);
  if (const std::string text = prm.get("Initial fields"); !text.empty())
    initial_fields = std::make_shared<Formulas>("Model/Initial fields", text, diffusion.size(),
                                                std::vector<std::string>{"x", "y", "r", "theta"});
}

} // namespace spirula
