#include <spirula/base/errors.h>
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
void compile(mu::Parser &parser, const std::string &parameter, const std::string &formula,
             const std::vector<std::string> &variables, double *values) {
  const auto refuse = [&](const std::string &cause) {
    throw InputError(fmt::format("{} has the bad formula \"{}\": {} It may use {}.", parameter,
                                 formula, cause, fmt::join(variables, ", ")));
  };
  // muParser would take these for an assignment and for a list.
  if (std::regex_search(formula.substr(0, mu::MaxLenExpression),
                        std::regex("(^|[^<>=!])=($|[^=])")))
    refuse("Write the right-hand side alone, and == to compare.");
  try {
    define_extra_functions(parser);
    for (const std::string &name : variables)
      parser.DefineVar(name, values++);
    parser.SetExpr(formula);
    parser.Eval();
    if (parser.GetNumResults() != 1)
      refuse("A comma stands outside a function; numbers take a decimal point.");
  } catch (const mu::ParserError &error) {
    refuse(error.GetMsg());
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
    compile(parsers->definitions.emplace_back(), definition.parameter, definition.formula, known,
            parsers->values.data());
    known.push_back(definition.name);
  }
  for (const std::string &formula : formulas)
    compile(parsers->list.emplace_back(), parameter, formula, known, parsers->values.data());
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

} // namespace spirula
