#include "model/cellml/mathml.h"

#include "base/lists.h"
#include "model/cellml/cellml_file.h"
#include "model/formulas/formula_functions.h"

#include <fmt/core.h>

#include <numeric>

namespace spirula {

namespace {

using Id = FormulaGraph::Id;
using Op = Operation;
using Operands = std::vector<Id>;
using OperandReader = std::function<Id(const XmlElement &)>;

constexpr const char *mathml = "http://www.w3.org/1998/Math/MathML";

bool applies(const XmlElement &element, const char *operation) {
  return element.name == "apply" && !element.children.empty() &&
         element.children[0].name == operation;
}

const XmlElement &only_child_of(const XmlElement &element) {
  if (element.children.size() != 1)
    element.refuse(
        fmt::format("<{}> takes one element, but has {}.", element.name, element.children.size()));
  return element.children[0];
}

double value_of_number(const XmlElement &number) {
  const std::string type = number.has("type") ? number["type"] : "real";
  if (number.has("base") && number["base"] != "10")
    number.refuse("only numbers to the base 10 are read.");
  const std::vector<std::string> &texts = number.texts;
  std::optional<double> value;
  if (texts.size() == 1 && contains(std::array{"real", "integer", "double", "e-notation"}, type))
    value = real_number_in(texts[0]);
  if (texts.size() == 2 && type == "e-notation")
    value = real_number_in(texts[0] + "e" + texts[1]);
  if (const auto below = real_number_in(texts.back()), above = real_number_in(texts[0]);
      texts.size() == 2 && type == "rational" && above && below)
    value = *above / *below;
  if (!value)
    number.refuse(fmt::format("\"{}\" is no number of the type {}.", texts[0].substr(0, 60), type));
  return *value;
}

/// Where no piece holds and there is no <otherwise>, it is 0.
Id pieces_of(const XmlElement &piecewise, const OperandReader &operand, FormulaGraph &graph) {
  Id result = graph.number(0);
  for (const XmlElement *otherwise : piecewise.children_named("otherwise"))
    result = operand(only_child_of(*otherwise));
  for (auto piece = piecewise.children.rbegin(); piece != piecewise.children.rend(); ++piece) {
    if (piece->name == "otherwise")
      continue;
    if (piece->name != "piece" || piece->children.size() != 2)
      piece->refuse("<piecewise> takes a <piece> of a value and a condition here.");
    const Id value = operand(piece->children[0]), condition = operand(piece->children[1]);
    result = graph.apply(Op::select, condition, value, result);
  }
  return result;
}

/// An <apply>, with its operands read.
class Application {
public:
  Application(const XmlElement &apply, const OperandReader &operand, FormulaGraph &graph)
      : apply(apply), name(apply.children[0].name), graph(graph) {
    for (auto child = apply.children.begin() + 1; child != apply.children.end(); ++child)
      if ((name == "root" && child->name == "degree") ||
          (name == "log" && child->name == "logbase"))
        qualifier = operand(only_child_of(*child));
      else
        operands.push_back(operand(*child));
  }

  Id result() {
    for (const auto kind : {&Application::arithmetic, &Application::logic, &Application::function})
      if (const std::optional<Id> id = (this->*kind)())
        return *id;
    apply.children[0].refuse(fmt::format(
        "<{}> is not among the MathML that CellML has for differential equations.", name));
  }

private:
  void require(const std::size_t least, const std::size_t most) const {
    if (operands.size() < least || operands.size() > most)
      apply.refuse(fmt::format("<{}> cannot take {} operands.", name, operands.size()));
  }
  Id only() const {
    require(1, 1);
    return operands[0];
  }
  Id of_two(const Op operation) {
    require(2, 2);
    return graph.apply(operation, operands[0], operands[1]);
  }
  template <typename Join>
  Id folded(const double start, const Join &join) {
    return std::accumulate(operands.begin(), operands.end(), graph.number(start), join);
  }
  Id called(const std::string &function, const Id argument) {
    return formula_functions().at(function).apply(graph, {argument});
  }
  Id reciprocal(const Id id) { return graph.apply(Op::divide, graph.number(1), id); }

  std::optional<Id> arithmetic() {
    if (name == "plus")
      return folded(0, [&](Id a, Id b) { return graph.apply(Op::add, a, b); });
    if (name == "times")
      return folded(1, [&](Id a, Id b) { return graph.apply(Op::multiply, a, b); });
    if (name == "minus")
      return operands.size() == 1 ? graph.apply(Op::subtract, graph.number(0), only())
                                  : of_two(Op::subtract);
    if (name == "divide" || name == "power")
      return of_two(name == "power" ? Op::power : Op::divide);
    if (name == "root")
      return qualifier && !graph.is(*qualifier, 2)
                 ? graph.apply(Op::power, only(), reciprocal(*qualifier))
                 : called("sqrt", only());
    if (name == "log")
      return graph.apply(Op::divide, called("ln", only()),
                         called("ln", qualifier.value_or(graph.number(10))));
    if (name == "factorial")
      return graph.call([](double x) { return std::tgamma(x + 1); }, nullptr, only());
    if (name != "rem" && name != "quotient")
      return std::nullopt;
    const Id quotient = graph.call(::trunc, nullptr, of_two(Op::divide));
    return name == "rem" ? graph.apply(Op::subtract, operands[0],
                                       graph.apply(Op::multiply, quotient, operands[1]))
                         : quotient;
  }

  std::optional<Id> logic() {
    static const std::map<std::string, std::string> relations{
        {"eq", "=="}, {"neq", "!="}, {"lt", "<"}, {"leq", "<="}, {"gt", ">"}, {"geq", ">="}};
    if (name == "not")
      return graph.negation(only());
    if (name == "and")
      return folded(1, [&](Id a, Id b) { return graph.both(a, b); });
    if (name == "or")
      return folded(0, [&](Id a, Id b) { return graph.either(a, b); });
    if (name == "xor")
      return folded(0, [&](Id a, Id b) {
        return graph.compared(graph.negation(a), "!=", graph.negation(b));
      });
    if (relations.count(name) == 0)
      return std::nullopt;
    require(2, name == "neq" ? 2 : operands.size());
    Id all_hold = graph.number(1);
    for (std::size_t k = 1; k < operands.size(); ++k)
      all_hold = graph.apply(Op::multiply, all_hold,
                             graph.compared(operands[k - 1], relations.at(name), operands[k]));
    return all_hold;
  }

  std::optional<Id> function() {
    static const Names same{"abs", "exp", "ln",   "floor", "sin",
                            "cos", "tan", "sinh", "cosh",  "tanh"};
    static const std::map<std::string, std::string> reciprocals{{"sec", "cos"},   {"csc", "sin"},
                                                                {"cot", "tan"},   {"sech", "cosh"},
                                                                {"csch", "sinh"}, {"coth", "tanh"}};
    if (name == "min" || name == "max") {
      require(1, operands.size());
      return formula_functions().at(name).apply(graph, operands);
    }
    if (contains(same, name) || name == "ceiling")
      return called(name == "ceiling" ? "ceil" : name, only());
    if (reciprocals.count(name) > 0)
      return reciprocal(called(reciprocals.at(name), only()));
    for (const auto &[other, plain] : reciprocals)
      if (name == "arc" + plain || name == "arc" + other)
        return called("a" + plain, name == "arc" + plain ? only() : reciprocal(only()));
    return std::nullopt;
  }

  const XmlElement &apply;
  const std::string &name;
  FormulaGraph &graph;
  Operands operands;
  std::optional<Id> qualifier;
};

} // namespace

const XmlElement &without_semantics(const XmlElement &element) {
  return element.name == "semantics" && !element.children.empty()
             ? without_semantics(element.children[0])
             : element;
}

std::vector<const XmlElement *> equations_in(const XmlElement &component) {
  std::vector<const XmlElement *> equations;
  for (const XmlElement &math : component.children) {
    if (math.name != "math")
      continue;
    if (math.name_space != mathml)
      math.refuse(fmt::format("<math> needs the namespace {}.", mathml));
    for (const XmlElement &child : math.children) {
      equations.push_back(&without_semantics(child));
      if (!applies(*equations.back(), "eq") || equations.back()->children.size() != 3)
        child.refuse("<math> holds something other than an equation of two sides.");
    }
  }
  return equations;
}

bool is_derivative(const XmlElement &element) {
  return applies(element, "diff");
}

std::pair<std::string, std::string> names_in_derivative(const XmlElement &apply) {
  const std::vector<const XmlElement *> bound = apply.children_named("bvar"),
                                        variables = apply.children_named("ci");
  if (bound.size() != 1 || variables.size() != 1 || bound[0]->children_named("ci").size() != 1)
    apply.refuse("a derivative must be of one variable, by one other.");
  for (const XmlElement *holder : {&apply, bound[0]})
    for (const XmlElement *degree : holder->children_named("degree"))
      if (value_of_number(only_child_of(*degree)) != 1)
        degree->refuse("a higher derivative has no initial value. Write it as several first ones.");
  return {variables[0]->texts[0], bound[0]->children_named("ci")[0]->texts[0]};
}

FormulaGraph::Id graph_of(const XmlElement &element, const OperandReader &operand,
                          FormulaGraph &graph) {
  static const std::map<std::string, double> constants{
      {"true", 1},           {"false", 0},           {"pi", M_PI},
      {"exponentiale", M_E}, {"infinity", HUGE_VAL}, {"notanumber", NAN}};
  if (element.name == "cn")
    return graph.number(value_of_number(element));
  if (constants.count(element.name) > 0)
    return graph.number(constants.at(element.name));
  if (element.name == "piecewise")
    return pieces_of(element, operand, graph);
  if (element.name != "apply" || element.children.empty())
    element.refuse(fmt::format("<{}> has no value here.", element.name));
  return Application(element, operand, graph).result();
}

} // namespace spirula
