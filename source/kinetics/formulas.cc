#include <spirula/base/errors.h>
#include <spirula/kinetics/formula_bytecode.h>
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
void parse(mu::Parser &parser, const std::string &parameter, const std::string &formula,
           const std::vector<std::string> &variables, double *values) {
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
  } catch (const mu::ParserError &error) {
    throw refusal(error.GetMsg());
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
    parse(parsers->definitions.emplace_back(), definition.parameter, definition.formula, known,
          parsers->values.data());
    known.push_back(definition.name);
  }
  for (const std::string &formula : formulas)
    parse(parsers->list.emplace_back(), parameter, formula, known, parsers->values.data());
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

CompiledFormulas Formulas::compiled(const std::size_t n_varying) const {
  FormulaGraph graph(n_varying);
  std::vector<FormulaGraph::Id> known, values, derivatives;
  while (known.size() < parsers->values.size() - parsers->definitions.size())
    known.push_back(graph.variable(known.size()));
  for (const mu::Parser &parser : parsers->definitions)
    known.push_back(read_bytecode(parser, variables(), known, graph));
  for (const mu::Parser &parser : parsers->list)
    values.push_back(read_bytecode(parser, variables(), known, graph));

  std::vector<BatchedKinetics::Coupling> couplings;
  for (unsigned int j = 0; j < n_varying; ++j) {
    const std::vector<FormulaGraph::Id> slopes = graph.derivatives(values, j);
    for (unsigned int i = 0; i < slopes.size(); ++i)
      if (!graph.is(slopes[i], 0)) {
        couplings.push_back({i, j});
        derivatives.push_back(slopes[i]);
      }
  }
  return {couplings, {graph, values}, {graph, derivatives}};
}

} // namespace spirula
