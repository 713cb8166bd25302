#include <spirula/base/errors.h>
#include <spirula/kinetics/formula_gradient.h>
#include <spirula/kinetics/formulas.h>

#include <deal.II/base/utilities.h>

#include <fmt/ranges.h>
#include <muParser.h>

#include <list>
#include <regex>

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
      "floor", +[](double x) { return std::floor(x); });
  parser.DefineFun(
      "ceil", +[](double x) { return std::ceil(x); });
}

/// Makes a parser read a formula in some variables, whose values lie one after another.
FormulaGradient compile(mu::Parser &parser, const std::string &parameter,
                        const std::string &formula, const std::vector<std::string> &variables,
                        double *values) {
  const auto refusal = [&](const std::string &cause) {
    return InputError(fmt::format("{} has the bad formula \"{}\": {} It may use {}.", parameter,
                                  formula, cause, fmt::join(variables, ", ")));
  };
  // muParser would take these for an assignment and for a list.
  if (std::regex_search(formula.substr(0, mu::MaxLenExpression),
                        std::regex("(^|[^<>=!])=($|[^=])")))
    throw refusal("Write the right-hand side alone, and == to compare.");
  try {
    define_extra_functions(parser);
    for (std::size_t k = 0; k < variables.size(); ++k)
      parser.DefineVar(variables[k], values + k);
    parser.SetExpr(formula);
    parser.Eval();
    if (parser.GetNumResults() != 1)
      throw refusal("A comma stands outside a function; numbers take a decimal point.");
    return {parser, values};
  } catch (const mu::ParserError &error) {
    throw refusal(error.GetMsg());
  }
}

} // namespace

struct Formulas::Parsers {
  /// The variables, and then the definitions.
  std::vector<double> values;
  std::list<mu::Parser> definitions, list;
  /// Of the definitions, and then of the formulas.
  std::vector<FormulaGradient> gradients;
  /// Space for one gradient, and for those of all definitions by the first variables.
  std::vector<double> gradient, chained;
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
    parsers->gradients.push_back(compile(parsers->definitions.emplace_back(), definition.parameter,
                                         definition.formula, known, parsers->values.data()));
    known.push_back(definition.name);
  }
  for (const std::string &formula : formulas)
    parsers->gradients.push_back(
        compile(parsers->list.emplace_back(), parameter, formula, known, parsers->values.data()));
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

void Formulas::differentiate(const std::size_t n, double *jacobian) const {
  const std::size_t n_defined = parsers->definitions.size();
  const std::size_t first_defined = parsers->values.size() - n_defined;
  std::vector<double> &gradient = parsers->gradient, &chained = parsers->chained;
  chained.resize(n_defined * n);
  for (std::size_t i = 0; i < parsers->gradients.size(); ++i) {
    gradient.assign(parsers->values.size(), 0.);
    const double value = parsers->gradients[i].add_to(gradient.data());
    if (i < n_defined)
      parsers->values[first_defined + i] = value;
    double *row = i < n_defined ? &chained[i * n] : jacobian + (i - n_defined) * n;
    std::copy_n(gradient.begin(), n, row);
    for (std::size_t k = 0; k < std::min(i, n_defined); ++k)
      if (const double by_definition = gradient[first_defined + k]; by_definition != 0)
        for (std::size_t j = 0; j < n; ++j)
          row[j] += by_definition * chained[k * n + j];
  }
}

} // namespace spirula
