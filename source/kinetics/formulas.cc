#include <spirula/base/errors.h>
#include <spirula/kinetics/formula_bytecode.h>
#include <spirula/kinetics/formulas.h>

#include <deal.II/base/utilities.h>

#include <boost/algorithm/string.hpp>
#include <fmt/ranges.h>
#include <muParser.h>

#include <list>
#include <optional>

namespace spirula {

namespace {

void define_extra_functions(mu::Parser &parser) {
  parser.DefineConst("pi", dealii::numbers::PI);
  parser.DefineFun(
      "if", +[](double condition, double yes, double no) { return condition != 0 ? yes : no; });
  parser.DefineFun(
      "pow", +[](double base, double power) { return std::pow(base, power); });
  parser.DefineFun(
      "log", +[](double x) { return std::log(x); });
  parser.DefineFun(
      "erfc", +[](double x) { return std::erfc(x); });
  parser.DefineFun(
      "heaviside", +[](double x) { return x >= 0 ? 1. : 0.; });
  parser.DefineFun(
      "sech", +[](double x) { return 1 / std::cosh(x); });
  parser.DefineFun(
      "floor", +[](double x) { return std::floor(x); });
  parser.DefineFun(
      "ceil", +[](double x) { return std::ceil(x); });
}

/// The formula near a place, and a second line that points at that.
std::string pointing_at(const std::string &formula, std::size_t place) {
  constexpr std::size_t context = 40;
  place = std::min(place, formula.size());
  const std::size_t first = place > context ? place - context : 0;
  const std::string before = (first > 0 ? "..." : "") + formula.substr(first, place - first);
  return fmt::format("\n    {}{}{}\n    {}^", before, formula.substr(place, context),
                     place + context < formula.size() ? "..." : "",
                     std::string(before.size(), ' '));
}

/// A comma outside all parentheses, or an equals sign that is no comparison. muParser would take
/// those for a list and for an assignment.
std::optional<std::size_t> stray_character(const std::string &formula) {
  int depth = 0;
  for (std::size_t k = 0; k < formula.size(); ++k) {
    depth += formula[k] == '(' ? 1 : formula[k] == ')' ? -1 : 0;
    if (std::string_view("<>=!").find(formula[k]) != std::string_view::npos &&
        formula[k + 1] == '=')
      ++k;
    else if (formula[k] == '=' || (formula[k] == ',' && depth == 0))
      return k;
  }
  return std::nullopt;
}

/// Makes a parser read a formula in some variables, whose values lie one after another. `subject`
/// begins a message about it.
void parse(mu::Parser &parser, const std::string &subject, const std::string &formula,
           const std::vector<std::string> &variables, double *values) {
  const auto refusal = [&](const std::string &cause, const std::size_t place) {
    return InputError(fmt::format(
        "{}: {}{}{}", subject, cause,
        variables.empty() ? "" : fmt::format(" It may use {}.", fmt::join(variables, ", ")),
        pointing_at(formula, place)));
  };
  if (const auto place = stray_character(formula))
    throw refusal(formula[*place] == '='
                      ? "Write the right-hand side alone, and == to compare."
                      : "A comma stands outside a function; numbers take a decimal point.",
                  *place);
  try {
    // It would multiply out 0.1*(V+47), and so lose the digits that a rate needs next to its 0/0.
    parser.EnableOptimizer(false);
    define_extra_functions(parser);
    for (std::size_t k = 0; k < variables.size(); ++k)
      parser.DefineVar(variables[k], values + k);
    // The space keeps all places as they are.
    parser.SetExpr(boost::replace_all_copy(formula, "**", "^ "));
    parser.Eval();
  } catch (const mu::ParserError &error) {
    const std::string cause = boost::trim_right_copy_if(error.GetMsg(), boost::is_any_of(". "));
    throw refusal(cause + ".", error.GetPos() < 0 ? formula.size() : error.GetPos());
  }
}

} // namespace

struct Formulas::Parsers {
  /// The variables, and then the definitions.
  std::vector<double> values;
  std::list<mu::Parser> definitions, list;
};

Formulas::Formulas(const std::string &parameter, const std::string &text, const std::size_t count,
                   const std::vector<std::string> &variables,
                   const std::vector<Definition> &definitions)
    : parsers(std::make_unique<Parsers>()) {
  const std::vector<std::string> formulas = dealii::Utilities::split_string_list(text, ';');
  if (formulas.size() != count)
    throw InputError(fmt::format("{} needs {} formulas with semicolons between them, but has {}.",
                                 parameter, count, formulas.size()));
  parsers->values.assign(variables.size() + definitions.size(), 0.);
  std::vector<std::string> known = variables;
  for (const Definition &definition : definitions) {
    parse(parsers->definitions.emplace_back(),
          definition.parameter + " has a bad formula for " + definition.name, definition.formula,
          known, parsers->values.data());
    known.push_back(definition.name);
  }
  for (std::size_t k = 0; k < count; ++k)
    parse(parsers->list.emplace_back(),
          count > 1 ? fmt::format("{} has a bad formula, number {} of {}", parameter, k + 1, count)
                    : parameter + " has a bad formula",
          formulas[k], known, parsers->values.data());
}

Formulas::~Formulas() = default;

double *Formulas::variables() const {
  return parsers->values.data();
}

void Formulas::evaluate(double *results) const {
  double *defined = parsers->values.data() + parsers->values.size() - parsers->definitions.size();
  for (const mu::Parser &parser : parsers->definitions)
    *defined++ = parser.Eval();
  for (const mu::Parser &parser : parsers->list)
    *results++ = parser.Eval();
}

GraphedFormulas Formulas::graphed(const std::size_t n_varying) const {
  FormulaGraph graph(n_varying);
  std::vector<FormulaGraph::Id> known, values;
  while (known.size() < parsers->values.size() - parsers->definitions.size())
    known.push_back(graph.variable(known.size()));
  for (const mu::Parser &parser : parsers->definitions)
    known.push_back(read_bytecode(parser, variables(), known, graph));
  for (const mu::Parser &parser : parsers->list)
    values.push_back(read_bytecode(parser, variables(), known, graph));

  return {graph, values};
}

} // namespace spirula
