#include <spirula/kinetics/formula_gradient.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace spirula {

namespace {

double flat(double /*x*/, double /*y*/) {
  return 0;
}

const std::map<std::string, double (*)(double, double)> slopes{
    {"sin", [](double x, double) { return std::cos(x); }},
    {"cos", [](double x, double) { return -std::sin(x); }},
    {"tan", [](double, double y) { return 1 + y * y; }},
    {"asin", [](double x, double) { return 1 / std::sqrt(1 - x * x); }},
    {"acos", [](double x, double) { return -1 / std::sqrt(1 - x * x); }},
    {"atan", [](double x, double) { return 1 / (1 + x * x); }},
    {"sinh", [](double x, double) { return std::cosh(x); }},
    {"cosh", [](double x, double) { return std::sinh(x); }},
    {"tanh", [](double, double y) { return 1 - y * y; }},
    {"asinh", [](double x, double) { return 1 / std::sqrt(x * x + 1); }},
    {"acosh", [](double x, double) { return 1 / std::sqrt(x * x - 1); }},
    {"atanh", [](double x, double) { return 1 / (1 - x * x); }},
    {"exp", [](double, double y) { return y; }},
    {"log", [](double x, double) { return 1 / x; }},
    {"ln", [](double x, double) { return 1 / x; }},
    {"log2", [](double x, double) { return 1 / (x * M_LN2); }},
    {"log10", [](double x, double) { return 1 / (x * M_LN10); }},
    {"sqrt", [](double, double y) { return 0.5 / y; }},
    {"erfc", [](double x, double) { return -M_2_SQRTPI * std::exp(-x * x); }},
    {"abs", [](double x, double) { return x > 0   ? 1.
                                          : x < 0 ? -1.
                                                  : 0.; }},
    {"sign", flat},
    {"rint", flat},
    {"floor", flat},
    {"ceil", flat}};

/// Empty for the signs + and -, which muParser also calls as functions.
std::string name_of_function(const mu::SToken &token, const mu::Parser &parser) {
  for (const auto &[name, callback] : parser.GetFunDef())
    if (callback.GetAddr() == reinterpret_cast<void *>(token.Fun.cb._pRawFun))
      return name;
  return "";
}

} // namespace

FormulaGradient::FormulaGradient(const mu::Parser &parser, const double *variables)
    : variables(variables) {
  for (const mu::SToken *token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token)
    instructions.push_back(instruction_for(*token, parser));
}

FormulaGradient::Instruction FormulaGradient::instruction_for(const mu::SToken &token,
                                                              const mu::Parser &parser) {
  using Function = Instruction::Function;
  static const std::map<std::string, Function> others{
      {"pow", Function::power}, {"atan2", Function::arctangent}, {"if", Function::choice},
      {"min", Function::least}, {"max", Function::greatest},     {"sum", Function::sum},
      {"avg", Function::mean}};
  if (token.Cmd != mu::cmFUNC)
    return {token};
  const std::string name = name_of_function(token, parser);
  if (name.empty() && token.Fun.cb.call_fun<1>(1.) < 0)
    return {token, Function::unary, [](double, double) { return -1.; }};
  if (name.empty())
    return {token, Function::unary, [](double, double) { return 1.; }};
  if (const auto slope = slopes.find(name); slope != slopes.end())
    return {token, Function::unary, slope->second};
  if (const auto other = others.find(name); other != others.end())
    return {token, other->second};
  throw mu::ParserError("The function " + name + " has no derivative.");
}

void FormulaGradient::push(const Node &node) const {
  stack.push_back(static_cast<int>(nodes.size()));
  nodes.push_back(node);
}

int FormulaGradient::pop() const {
  const int top = stack.back();
  stack.pop_back();
  return top;
}

/// muParser makes one token of a small power of a variable, or of a linear function of it.
void FormulaGradient::push_variable(const mu::SToken &token) const {
  const double x = *token.Val.ptr;
  const auto with = [&](const double value, const double slope) {
    push({value, -1, -1, slope, 0, static_cast<int>(token.Val.ptr - variables)});
  };
  switch (token.Cmd) {
  case mu::cmVARPOW2:
    return with(x * x, 2 * x);
  case mu::cmVARPOW3:
    return with(x * x * x, 3 * x * x);
  case mu::cmVARPOW4:
    return with(x * x * x * x, 4 * x * x * x);
  case mu::cmVARMUL:
    return with(x * token.Val.data + token.Val.data2, token.Val.data);
  default:
    return with(x, 1);
  }
}

FormulaGradient::Node FormulaGradient::combined(const mu::ECmdCode operation, const double a,
                                                const double b) {
  const auto smooth = [](const double value, const double by_a, const double by_b) {
    return Node{value, -1, -1, by_a, by_b};
  };
  const auto truth = [](const bool holds) { return Node{holds ? 1. : 0.}; };
  switch (operation) {
  case mu::cmADD:
    return smooth(a + b, 1, 1);
  case mu::cmSUB:
    return smooth(a - b, 1, -1);
  case mu::cmMUL:
    return smooth(a * b, b, a);
  case mu::cmDIV:
    return smooth(a / b, 1 / b, -a / (b * b));
  case mu::cmPOW: {
    const double power = std::pow(a, b);
    return smooth(power, a != 0 ? b * power / a : b * std::pow(a, b - 1),
                  a > 0 ? power * std::log(a) : 0);
  }
  case mu::cmLE:
    return truth(a <= b);
  case mu::cmGE:
    return truth(a >= b);
  case mu::cmLT:
    return truth(a < b);
  case mu::cmGT:
    return truth(a > b);
  case mu::cmEQ:
    return truth(a == b);
  case mu::cmNEQ:
    return truth(a != b);
  case mu::cmLAND:
    return truth(a != 0 && b != 0);
  case mu::cmLOR:
    return truth(a != 0 || b != 0);
  default:
    throw std::logic_error("muParser's bytecode has an operation that is not known here.");
  }
}

void FormulaGradient::push_combined(const mu::ECmdCode operation) const {
  const int right = pop(), left = pop();
  Node node = combined(operation, nodes[left].value, nodes[right].value);
  node.left = left;
  node.right = right;
  push(node);
}

void FormulaGradient::call(const Instruction &instruction) const {
  using Function = Instruction::Function;
  // muParser marks a function of any number of arguments by a negative count.
  const int count = std::abs(instruction.token.Fun.argc);
  const auto first = stack.end() - count;
  const auto select = [&](const int chosen) {
    stack.erase(first, stack.end());
    stack.push_back(chosen);
  };
  const auto is_less = [&](const int a, const int b) { return nodes[a].value < nodes[b].value; };
  switch (instruction.function) {
  case Function::unary: {
    const int argument = pop();
    const double x = nodes[argument].value, y = instruction.token.Fun.cb.call_fun<1>(x);
    return push({y, argument, -1, instruction.slope(x, y)});
  }
  case Function::power:
    return push_combined(mu::cmPOW);
  case Function::arctangent: {
    const int right = pop(), left = pop();
    const double y = nodes[left].value, x = nodes[right].value, square = x * x + y * y;
    return push({std::atan2(y, x), left, right, x / square, -y / square});
  }
  case Function::choice:
    return select(nodes[first[0]].value != 0 ? first[1] : first[2]);
  case Function::least:
    return select(*std::min_element(first, stack.end(), is_less));
  case Function::greatest:
    return select(*std::max_element(first, stack.end(), is_less));
  default:
    for (int k = 1; k < count; ++k)
      push_combined(mu::cmADD);
    if (instruction.function == Function::mean) {
      push({1. * count});
      push_combined(mu::cmDIV);
    }
  }
}

void FormulaGradient::evaluate() const {
  nodes.clear();
  stack.clear();
  for (auto instruction = instructions.begin(); instruction != instructions.end(); ++instruction)
    switch (const mu::SToken &token = instruction->token; token.Cmd) {
    case mu::cmVAL:
      push({token.Val.data2});
      break;
    case mu::cmVAR:
    case mu::cmVARPOW2:
    case mu::cmVARPOW3:
    case mu::cmVARPOW4:
    case mu::cmVARMUL:
      push_variable(token);
      break;
    case mu::cmFUNC:
      call(*instruction);
      break;
    case mu::cmIF:
      instruction += nodes[pop()].value == 0 ? token.Oprt.offset : 0;
      break;
    case mu::cmELSE:
      instruction += token.Oprt.offset;
      break;
    case mu::cmENDIF:
      break;
    default:
      push_combined(token.Cmd);
    }
}

double FormulaGradient::add_to(double *gradient) const {
  evaluate();
  nodes[stack.back()].adjoint = 1;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    // What the result does not depend on may well be undefined, like the side of an if not taken.
    if (node->adjoint == 0)
      continue;
    if (node->variable >= 0)
      gradient[node->variable] += node->adjoint * node->by_left;
    if (node->left >= 0 && node->by_left != 0)
      nodes[node->left].adjoint += node->adjoint * node->by_left;
    if (node->right >= 0 && node->by_right != 0)
      nodes[node->right].adjoint += node->adjoint * node->by_right;
  }
  return nodes[stack.back()].value;
}

} // namespace spirula
