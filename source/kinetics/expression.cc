#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>
#include <spirula/base/text_decoding.h>
#include <spirula/kinetics/cycle_centre.h>
#include <spirula/kinetics/expression.h>
#include <spirula/kinetics/formulas.h>

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

#include <regex>

namespace spirula {

namespace {

using Names = std::vector<std::string>;

using dealii::Utilities::split_string_list;

constexpr std::size_t max_species = 32;
constexpr const char *barkleys_tip = "0.5; a/2-b";

Names all_names(Names names, const std::vector<Constant> &constants) {
  for (const Constant &constant : constants)
    names.push_back(constant.name);
  return names;
}

void require_new_name(const char *parameter, const std::string &name, const Names &taken) {
  if (name.size() > 60 || !std::regex_match(name, std::regex("[A-Za-z][A-Za-z0-9_]*")))
    throw InputError(fmt::format("Model/expression/{} has \"{}\", but a name is a letter and then "
                                 "letters, digits or _, all in ASCII.",
                                 parameter, name));
  if (name == "pi" || std::find(taken.begin(), taken.end(), name) != taken.end())
    throw InputError(
        fmt::format("Model/expression/{} has {}, but that name is taken.", parameter, name));
}

class ExpressionKinetics : public Kinetics, public BatchedKinetics {
public:
  ExpressionKinetics(const Names &names, const std::vector<Constant> &declared,
                     const std::vector<Formulas::Definition> &definitions,
                     const std::string &reaction, const std::string &tip)
      : names(names), declared(declared),
        reaction("Model/expression/Reaction", reaction, names.size(), all_names(names, declared),
                 definitions),
        tip_values("Model/expression/Tip", tip, 2, all_names({}, declared)),
        compiled(this->reaction.compiled(names.size())), above(names.size()), below(names.size()) {
    std::vector<double> values;
    values.reserve(declared.size());
    for (const Constant &constant : declared)
      values.push_back(constant.value);
    const std::array<double, 2> levels = ExpressionKinetics::tip(values.data());
    if (!std::isfinite(levels[0] + levels[1]))
      throw InputError("Model/expression/Tip is not a finite number with these constants.");
    const double size = std::max(std::abs(levels[0]), std::abs(levels[1]));
    for (unsigned int i = 0; i < names.size(); ++i)
      typical.push_back(i < 2 && levels[i] != 0 ? std::abs(levels[i]) : (size > 0 ? size : 1) / 10);
  }

  Names species() const override { return names; }
  std::vector<Constant> constants() const override { return declared; }

  void rates(const double *state, const double *constants, double *rates) const override {
    std::copy_n(constants, declared.size(), std::copy_n(state, names.size(), reaction.variables()));
    reaction.evaluate(rates);
  }

  void jacobian(const double *state, const double *constants, double *jacobian) const override {
    const std::size_t n = names.size();
    Packs states(n), entries(compiled.couplings.size());
    for (std::size_t i = 0; i < n; ++i)
      std::fill_n(states.from(i), pack_size, state[i]);
    jacobians_of_batch(pack_size, {states.from(), pack_size}, constants,
                       {entries.from(), pack_size});
    std::fill_n(jacobian, n * n, 0.);
    for (std::size_t k = 0; k < entries.size(); ++k)
      jacobian[compiled.couplings[k][0] * n + compiled.couplings[k][1]] = *entries.from(k);
  }

  std::vector<Coupling> jacobian_couplings() const override { return compiled.couplings; }

  void rates_of_batch(const std::size_t n_points, const Rows<const double> states,
                      const double *constants, const Rows<double> rates) const override {
    compiled.values.run(n_points, states, constants, rates);
  }

  void jacobians_of_batch(const std::size_t n_points, const Rows<const double> states,
                          const double *constants, const Rows<double> entries) const override {
    compiled.derivatives.run(n_points, states, constants, entries);
    for (std::size_t k = 0; k < compiled.couplings.size(); ++k)
      for (std::size_t point = 0; point < n_points; ++point)
        if (!std::isfinite(entries[k][point]))
          entries[k][point] = difference_quotient(compiled.couplings[k],
                                                  {states.first + point, states.stride}, constants);
  }

  std::array<double, 2> tip(const double *constants) const override {
    std::copy_n(constants, declared.size(), tip_values.variables());
    std::array<double, 2> levels{};
    tip_values.evaluate(levels.data());
    return levels;
  }

private:
  /// For a cusp, such as that of a square root at 0, where the chain rule gives no number.
  double difference_quotient(const Coupling &coupling, const Rows<const double> point,
                             const double *constants) const {
    const auto [i, j] = coupling;
    std::vector<double> state;
    for (std::size_t species = 0; species < names.size(); ++species)
      state.push_back(*point[species]);
    const double step = 1e-6 * (typical[j] + std::abs(state[j]));
    state[j] = *point[j] + step;
    rates(state.data(), constants, above.data());
    state[j] = *point[j] - step;
    rates(state.data(), constants, below.data());
    return (above[i] - below[i]) / (2 * step);
  }

  Names names;
  std::vector<Constant> declared;
  Formulas reaction, tip_values;
  CompiledFormulas compiled;
  std::vector<double> typical;
  mutable std::vector<double> above, below;
};

Names species_in(const std::string &list) {
  Names species;
  for (const std::string &name : split_string_list(list)) {
    require_new_name("Variables", name, species);
    species.push_back(name);
    if (species.size() > max_species)
      break;
  }
  if (species.size() < 2 || species.size() > max_species)
    throw InputError(
        fmt::format("Model/expression/Variables needs from 2 to {} names.", max_species));
  return species;
}

std::vector<Constant> constants_in(const std::string &list, const Names &taken) {
  std::vector<Constant> constants;
  for (const std::string &definition : split_string_list(list)) {
    Names parts = split_string_list(definition, '=');
    if (parts.size() == 2)
      parts[1] = with_plain_numbers(parts[1]);
    if (parts.size() != 2 || !dealii::Patterns::Double().match(parts[1]))
      throw InputError(
          fmt::format("Model/expression/Constants has \"{}\", which is not name=number "
                      "with a decimal point.",
                      definition));
    require_new_name("Constants", parts[0], all_names(taken, constants));
    constants.push_back({parts[0], numbers_in(parts[1])[0], ""});
  }
  return constants;
}

std::vector<Formulas::Definition> definitions_in(const std::string &list, Names taken) {
  std::vector<Formulas::Definition> definitions;
  for (const std::string &item : split_string_list(list, ';')) {
    const std::size_t equals = item.find('=');
    if (equals == std::string::npos)
      throw InputError(fmt::format(
          "Model/expression/Definitions has \"{}\", which is not name = formula.", item));
    const std::string name = with_plain_spaces(item.substr(0, equals));
    require_new_name("Definitions", name, taken);
    taken.push_back(name);
    definitions.push_back(
        {"Model/expression/Definitions", name, with_plain_spaces(item.substr(equals + 1))});
  }
  return definitions;
}

bool asks_for_automatic_tip(const std::string &tip, const Names &constants) {
  const auto has = [&](const char *name) {
    return std::find(constants.begin(), constants.end(), name) != constants.end();
  };
  return boost::iequals(tip, "auto") || (tip == barkleys_tip && !(has("a") && has("b")));
}

} // namespace

void declare_expression_parameters(dealii::ParameterHandler &prm) {
  const dealii::Patterns::Anything text;
  prm.declare_entry("Variables", "u, v", text,
                    "The species' names: the activator, the inhibitor, and any others.");
  prm.declare_entry("Constants", "a=0.75, b=0.01, epsilon=0.025", text,
                    "Names and values for use in the formulas, and in a continuation.");
  prm.declare_entry("Definitions", "", text,
                    "Helper formulas as name = formula, with semicolons between them, for use in "
                    "later ones and in Reaction.");
  prm.declare_entry("Reaction", "u*(1-u)*(u-(v+b)/a)/epsilon; u-v", text,
                    "Each species' rate of reaction, with semicolons between them.");
  prm.declare_entry(
      "Tip", barkleys_tip, text,
      "The first two species' values at the tip: best the middle of the upstroke, and "
      "the inhibitor level at which a front stalls. Kinetics that oscillate may have auto, which "
      "also stands in for this default in a model without a and b.");
}

std::shared_ptr<const Kinetics> make_expression_kinetics(const dealii::ParameterHandler &prm) {
  const Names species = species_in(prm.get("Variables"));
  Names taken = species;
  for (const std::string &name : species)
    taken.push_back("D_" + name);
  const std::vector<Constant> constants = constants_in(prm.get("Constants"), taken);
  const auto definitions = definitions_in(prm.get("Definitions"), all_names(taken, constants));
  const auto with_tip = [&](const std::string &tip) {
    return std::make_shared<ExpressionKinetics>(species, constants, definitions,
                                                prm.get("Reaction"), tip);
  };
  if (!asks_for_automatic_tip(prm.get("Tip"), all_names({}, constants)))
    return with_tip(prm.get("Tip"));
  const auto centre = cycle_centre(with_tip("0; 0"));
  if (!centre)
    throw InputError("Model/expression/Tip must be given: auto finds one only for kinetics that "
                     "oscillate, and these were not seen to. Take the middle of the upstroke, and "
                     "the inhibitor level at which a front stalls.");
  return with_tip(fmt::format("{}; {}", (*centre)[0], (*centre)[1]));
}

} // namespace spirula
