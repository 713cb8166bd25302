#include <spirula/base/errors.h>
#include <spirula/kinetics/formula_bytecode.h>

#include <cmath>
#include <numeric>

namespace spirula {

namespace {

using Id = FormulaGraph::Id;
using Op = Operation;

const std::map<std::string, Operation> operations{
    {"exp", Op::exp},   {"log", Op::log},   {"ln", Op::log},   {"sqrt", Op::sqrt},
    {"tanh", Op::tanh}, {"pow", Op::power}, {"if", Op::select}};

/// The functions that are rare in kinetics. A step has no slope.
const std::map<std::string, FormulaGraph::Slope> called_functions{
    {"sin", [](double x, double) { return std::cos(x); }},
    {"cos", [](double x, double) { return -std::sin(x); }},
    {"tan", [](double, double y) { return 1 + y * y; }},
    {"asin", [](double x, double) { return 1 / std::sqrt(1 - x * x); }},
    {"acos", [](double x, double) { return -1 / std::sqrt(1 - x * x); }},
    {"atan", [](double x, double) { return 1 / (1 + x * x); }},
    {"sinh", [](double x, double) { return std::cosh(x); }},
    {"cosh", [](double x, double) { return std::sinh(x); }},
    {"asinh", [](double x, double) { return 1 / std::sqrt(x * x + 1); }},
    {"acosh", [](double x, double) { return 1 / std::sqrt(x * x - 1); }},
    {"atanh", [](double x, double) { return 1 / (1 - x * x); }},
    {"log2", [](double x, double) { return 1 / (x * M_LN2); }},
    {"log10", [](double x, double) { return 1 / (x * M_LN10); }},
    {"erfc", [](double x, double) { return -M_2_SQRTPI * std::exp(-x * x); }},
    {"rint", nullptr},
    {"floor", nullptr},
    {"ceil", nullptr}};

/// Goes through the bytecode as muParser would, with nodes on the stack in place of numbers.
class BytecodeReader {
public:
  BytecodeReader(const mu::Parser &parser, const double *values, const std::vector<Id> &variables,
                 FormulaGraph &graph)
      : parser(parser), values(values), variables(variables), graph(graph) {}

  Id read() {
    for (const mu::SToken *token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token)
      // The condition and both sides stay on the stack until the choice ends.
      if (token->Cmd != mu::cmIF && token->Cmd != mu::cmELSE)
        stack.push_back(node_for(*token));
    return stack.back();
  }

private:
  std::vector<Id> pop(const int count) {
    std::vector<Id> top(stack.end() - count, stack.end());
    stack.resize(stack.size() - count);
    return top;
  }

  Id applied(const Operation operation, std::vector<Id> operands) {
    operands.resize(3);
    return graph.apply(operation, operands[0], operands[1], operands[2]);
  }

  Id node_for(const mu::SToken &token) {
    switch (token.Cmd) {
    case mu::cmVAL:
      return graph.number(token.Val.data2);
    case mu::cmVAR:
      return variables.at(token.Val.ptr - values);
    case mu::cmENDIF:
      return applied(Op::select, pop(3));
    case mu::cmFUNC:
      // A function of any number of arguments has a negative count.
      return function(token, pop(std::abs(token.Fun.argc)));
    default:
      const std::vector<Id> operands = pop(2);
      return combined(token.Cmd, operands[0], operands[1]);
    }
  }

  Id negation(const Id truth) { return graph.apply(Op::equal, truth, graph.number(0)); }

  Id combined(const mu::ECmdCode code, const Id a, const Id b) {
    static const std::map<mu::ECmdCode, Operation> direct{
        {mu::cmADD, Op::add},    {mu::cmSUB, Op::subtract},    {mu::cmMUL, Op::multiply},
        {mu::cmDIV, Op::divide}, {mu::cmPOW, Op::power},       {mu::cmLT, Op::less},
        {mu::cmEQ, Op::equal},   {mu::cmLE, Op::less_or_equal}};
    switch (code) {
    case mu::cmGT:
      return graph.apply(Op::less, b, a);
    case mu::cmGE:
      return graph.apply(Op::less_or_equal, b, a);
    case mu::cmNEQ:
      return negation(graph.apply(Op::equal, a, b));
    case mu::cmLAND:
      return graph.apply(Op::multiply, negation(negation(a)), negation(negation(b)));
    case mu::cmLOR:
      return negation(graph.apply(Op::multiply, negation(a), negation(b)));
    default:
      return graph.apply(direct.at(code), a, b);
    }
  }

  /// Empty for the signs + and -, which muParser also calls as functions.
  std::string name_of(const mu::SToken &token) const {
    for (const auto &[name, callback] : parser.GetFunDef())
      if (callback.GetAddr() == reinterpret_cast<void *>(token.Fun.cb._pRawFun))
        return name;
    return "";
  }

  Id sign_of(const Id x) {
    const Id zero = graph.number(0);
    return graph.apply(Op::subtract, graph.apply(Op::less, zero, x),
                       graph.apply(Op::less, x, zero));
  }

  /// For min, max, sum and avg.
  Id folded(const std::string &name, const std::vector<Id> &arguments) {
    const Id result = std::accumulate(
        arguments.begin() + 1, arguments.end(), arguments[0], [&](const Id a, const Id b) {
          if (name == "sum" || name == "avg")
            return graph.apply(Op::add, a, b);
          return graph.apply(Op::select, combined(name == "min" ? mu::cmGT : mu::cmLT, a, b), b, a);
        });
    const Id count = graph.number(static_cast<double>(arguments.size()));
    return name == "avg" ? graph.apply(Op::divide, result, count) : result;
  }

  Id function(const mu::SToken &token, const std::vector<Id> &arguments) {
    const std::string name = name_of(token);
    const Id x = arguments[0];
    if (const auto operation = operations.find(name); operation != operations.end())
      return applied(operation->second, arguments);
    if (const auto slope = called_functions.find(name); slope != called_functions.end())
      return graph.call(reinterpret_cast<mu::fun_type1>(token.Fun.cb._pRawFun), slope->second, x);
    if (name.empty())
      return token.Fun.cb.call_fun<1>(1.) < 0 ? graph.apply(Op::subtract, graph.number(0), x) : x;
    if (name == "sign")
      return sign_of(x);
    if (name == "heaviside")
      return graph.apply(Op::less_or_equal, graph.number(0), x);
    if (name == "sech") {
      const Id decay = graph.apply(
          Op::exp, graph.apply(Op::subtract, 0, graph.apply(Op::multiply, sign_of(x), x)));
      return graph.apply(
          Op::divide, graph.apply(Op::add, decay, decay),
          graph.apply(Op::add, graph.number(1), graph.apply(Op::multiply, decay, decay)));
    }
    if (name == "abs")
      return graph.apply(Op::multiply, sign_of(x), x);
    if (name == "atan2")
      return graph.arctangent(x, arguments[1]);
    if (name == "min" || name == "max" || name == "sum" || name == "avg")
      return folded(name, arguments);
    throw InputError("Model/expression has the function " + name + ", which has no derivative.");
  }

  const mu::Parser &parser;
  const double *values;
  const std::vector<Id> &variables;
  FormulaGraph &graph;
  std::vector<Id> stack;
};

} // namespace

Id read_bytecode(const mu::Parser &parser, const double *values, const std::vector<Id> &variables,
                 FormulaGraph &graph) {
  return BytecodeReader(parser, values, variables, graph).read();
}

} // namespace spirula
