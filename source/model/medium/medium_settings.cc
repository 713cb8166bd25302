#include "model/medium/medium_settings.h"

#include <spirula/base/errors.h>

#include "base/text_decoding.h"
#include "model/cellml/cellml_file.h"

#include <boost/algorithm/string.hpp>
#include <fmt/ranges.h>

#include <regex>

namespace spirula {

namespace {

using dealii::Utilities::split_string_list;

const Names coordinate_names{"x", "y", "r"};

struct Assignment {
  std::string name, formula;
};

/// With name *= factor spelt out.
std::vector<Assignment> assignments_in(const std::string &parameter, const std::string &text,
                                       const char separator) {
  std::vector<Assignment> assignments;
  for (const std::string &item : split_string_list(text, separator)) {
    const std::size_t equals = item.find('=');
    if (equals == std::string::npos || equals == 0)
      throw InputError(fmt::format("{} has \"{}\", which is not name = {}.", parameter,
                                   item.substr(0, 200), separator == ';' ? "formula" : "number"));
    const bool scales = item[equals - 1] == '*';
    const std::string name = with_plain_spaces(item.substr(0, equals - (scales ? 1 : 0))),
                      formula = with_plain_spaces(item.substr(equals + 1));
    assignments.push_back({name, scales ? fmt::format("{}*({})", name, formula) : formula});
  }
  return assignments;
}

void add_parameters(const std::string &text, ModelSettings &model) {
  const auto medium = std::make_shared<Medium>(*model.medium);
  for (const auto &[name, formula] : assignments_in("Medium/Parameters", text, ',')) {
    const std::optional<double> value = real_number_in(with_plain_numbers(formula));
    if (!value || !std::regex_match(name, std::regex("[A-Za-z][A-Za-z0-9_]{0,59}")))
      throw InputError(fmt::format(
          "Medium/Parameters has \"{} = {}\", which is not name = number, with a decimal point.",
          name.substr(0, 200), formula.substr(0, 200)));
    if (contains(coordinate_names, name) || name == "t" || name == "pi" ||
        contains(names_in(medium->constants), name) ||
        contains(names_in(model.derived_constants), name))
      throw InputError(fmt::format("Medium/Parameters has {}, but that name is taken.", name));
    medium->constants.push_back({name, *value, ""});
    model.coefficients.constants.push_back(*value);
  }
  model.medium = medium;
}

unsigned int constant_named(const std::string &name, const ModelSettings &model) {
  Names names = names_in(model.medium->constants);
  names.resize(model.medium->n_model_constants());
  if (contains(names, name))
    return place_in(names, name);
  if (contains(names_in(model.derived_constants), name))
    throw InputError(
        fmt::format("Medium/Constants has {}, which follows other constants by its formula. "
                    "Vary one of those, or give it a number.",
                    name));
  throw InputError(fmt::format(
      "Medium/Constants has {}, which is no constant of the model. Those of {} are: {}.",
      name.substr(0, 200), model.name, fmt::join(names, ", ")));
}

/// Compiles formulas, and notes which constants they have.
class Compiler {
public:
  Compiler(const ModelSettings &model, Heterogeneity &target)
      : variables(coordinate_names), target(target) {
    // The coordinates keep their names, so a model's own r is r_ here.
    static const std::regex coordinate("\\b([xyrt])\\b");
    for (const Constant &constant : model.medium->constants)
      variables.push_back(contains(coordinate_names, constant.name) || constant.name == "t"
                              ? constant.name + "_"
                              : constant.name);
    variables.emplace_back("t");
    for (const auto &[parameter, name, formula] : model.derivations)
      definitions.push_back({parameter, std::regex_replace(name, coordinate, "$1_"),
                             std::regex_replace(formula, coordinate, "$1_")});
    target.is_used.assign(model.medium->constants.size(), false);
  }

  void add(const std::string &parameter, const std::string &name, const std::string &formula,
           const bool must_be_positive) {
    constexpr std::size_t n_coordinates = Heterogeneity::Quantity::n_coordinates;
    const std::string subject =
        parameter == "Medium/Constants" ? fmt::format("{}, for {},", parameter, name) : parameter;
    const GraphedFormulas graphed =
        Formulas(subject, formula, 1, variables, definitions).graphed(n_coordinates);
    const auto used = graphed.graph.variables_in_nodes(variables.size())[graphed.results[0]];
    const auto has = [&](const std::size_t variable) { return used.count(variable) > 0; };
    for (std::size_t k = 0; k < target.is_used.size(); ++k)
      target.is_used[k] = target.is_used[k] || has(n_coordinates + k);
    target.quantities.push_back({parameter, name, FormulaProgram(graphed), must_be_positive,
                                 has(0) || has(1) || has(2), has(variables.size() - 1)});
  }

private:
  Names variables;
  std::vector<Formulas::Definition> definitions;
  Heterogeneity &target;
};

} // namespace

Names MediumSettings::names_varied_in(const std::string &text) {
  return names_in(assignments_in("Medium/Constants", text, ';'));
}

std::optional<Heterogeneity> MediumSettings::applied_to(ModelSettings &model) const {
  const bool has_fibres = real_number_in(anisotropy) != 1.;
  const std::vector<Assignment> assignments = assignments_in("Medium/Constants", constants, ';');
  if (assignments.empty() && !has_fibres)
    return std::nullopt;
  add_parameters(parameters, model);
  std::map<unsigned int, Assignment> by_constant;
  for (const Assignment &assignment : assignments)
    if (!by_constant.emplace(constant_named(assignment.name, model), assignment).second)
      throw InputError(fmt::format("Medium/Constants has {} twice.", assignment.name));

  Heterogeneity heterogeneity;
  Compiler compiler(model, heterogeneity);
  const Medium &medium = *model.medium;
  heterogeneity.first_parameter = medium.n_model_constants();
  for (const auto &[constant, assignment] : by_constant) {
    heterogeneity.varied.push_back(constant);
    compiler.add("Medium/Constants", assignment.name, assignment.formula,
                 medium.must_be_positive(constant) || medium.may_vanish(constant));
  }
  if (has_fibres) {
    compiler.add("Medium/Fibre angle", "the angle", with_plain_spaces(fibre_angle), false);
    compiler.add("Medium/Anisotropy", "the anisotropy", with_plain_spaces(anisotropy), true);
  }
  return heterogeneity;
}

void MediumSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Constants", constants,
                    "Any of the model's constants, or diffusion coefficients such as D_u, as name "
                    "= formula of x, y, r, t and "
                    "the constants, with semicolons between them. In a formula, a constant has the "
                    "model's own value.");
  prm.add_parameter("Parameters", parameters,
                    "Further constants for these formulas, as in height = 0.1, width = 2; a "
                    "continuation or a sweep can vary them.");
  prm.add_parameter("Fibre angle", fibre_angle,
                    "In radians from the x axis; a formula like those of Constants.");
  prm.add_parameter("Anisotropy", anisotropy,
                    "Diffusion along the fibres over that across them, which is Model/Diffusion; a "
                    "formula like those of Constants.");
}

} // namespace spirula
