#include "model/formulas/formula_graph.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <optional>

namespace spirula {

namespace {

using Id = FormulaGraph::Id;
using Op = Operation;

std::optional<double> arithmetic(const Op operation, const double a, const double b) {
  switch (operation) {
  case Op::add:
    return a + b;
  case Op::subtract:
    return a - b;
  case Op::multiply:
    return a * b;
  case Op::divide:
    return a / b;
  default:
    return std::nullopt;
  }
}

double arctangent_of(const double y, const double x) {
  return std::atan2(y, x);
}

} // namespace

FormulaGraph::FormulaGraph(const std::size_t n_varying) : n_varying(n_varying) {
  nodes.push_back({Op::number});
}

Id FormulaGraph::find_or_add(Node node) {
  const auto [a, b, c] = node.operands;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &node.value, sizeof bits);
  const auto [place, is_new] =
      ids.insert({{static_cast<std::uint64_t>(node.operation), a, b, c, bits,
                   reinterpret_cast<std::uintptr_t>(node.function.unary),
                   reinterpret_cast<std::uintptr_t>(node.function.binary)},
                  nodes.size()});
  node.varies = node.varies || nodes[a].varies || nodes[b].varies || nodes[c].varies;
  if (is_new)
    nodes.push_back(node);
  return place->second;
}

Id FormulaGraph::number(const double value) {
  return value == 0 ? 0 : find_or_add({Op::number, {}, value});
}

Id FormulaGraph::variable(const std::size_t index) {
  return find_or_add(
      {Op::variable, {}, static_cast<double>(index), {}, nullptr, index < n_varying});
}

Id FormulaGraph::call(double (*function)(double), const Slope slope, const Id argument) {
  return find_or_add({Op::call_unary, {argument}, 0, {function}, slope});
}

Id FormulaGraph::arctangent(const Id y, const Id x) {
  return find_or_add({Op::call_binary, {y, x}, 0, {nullptr, arctangent_of}});
}

Id FormulaGraph::both(const Id a, const Id b) {
  return apply(Op::multiply, negation(negation(a)), negation(negation(b)));
}

Id FormulaGraph::either(const Id a, const Id b) {
  return negation(apply(Op::multiply, negation(a), negation(b)));
}

Id FormulaGraph::compared(const Id a, const std::string_view relation, const Id b) {
  if (relation == "==" || relation == "!=")
    return relation == "==" ? apply(Op::equal, a, b) : negation(apply(Op::equal, a, b));
  const Op order = relation.back() == '=' ? Op::less_or_equal : Op::less;
  return relation[0] == '<' ? apply(order, a, b) : apply(order, b, a);
}

Id FormulaGraph::like(Node node, const Operands &operands) {
  if (node.operation == Op::number)
    return number(node.value);
  node.operands = operands;
  node.varies = node.varies && node.operation == Op::variable;
  return find_or_add(node);
}

std::vector<Id> FormulaGraph::rewrite(const GraphedFormulas &formulas,
                                      const std::function<Id(Id, const Operands &)> &rule) {
  std::vector<Id> copies(formulas.graph.nodes.size(), 0), results;
  for (Id id = 1; id < copies.size(); ++id) {
    const auto [a, b, c] = formulas.graph.nodes[id].operands;
    copies[id] = rule(id, {copies[a], copies[b], copies[c]});
  }
  results.reserve(formulas.results.size());
  for (const Id result : formulas.results)
    results.push_back(copies[result]);
  return results;
}

Id FormulaGraph::with_replaced(const Id formula, const Id part, const Id replacement) {
  std::map<Id, Id> done{{0, 0}, {part, replacement}};
  const std::function<Id(Id)> replaced = [&](const Id id) {
    if (const auto found = done.find(id); found != done.end())
      return found->second;
    const Node node = nodes[id];
    const auto [a, b, c] = node.operands;
    const Id result = like(node, {replaced(a), replaced(b), replaced(c)});
    return done[id] = result;
  };
  return replaced(formula);
}

Id FormulaGraph::raised(const Id base, const Id exponent) {
  // Up to here, products are quicker than a logarithm and an exponential.
  constexpr double largest_whole_exponent = 64;
  const double n = nodes[exponent].value;
  if (nodes[exponent].operation != Op::number || n != std::floor(n) ||
      std::abs(n) > largest_whole_exponent)
    return find_or_add({Op::power, {base, exponent}});
  if (n <= 0)
    return n == 0 ? number(1) : apply(Op::divide, number(1), raised(base, number(-n)));
  const Id root = raised(base, number(std::floor(n / 2)));
  return apply(Op::multiply, apply(Op::multiply, root, root),
               std::fmod(n, 2) == 1 ? base : number(1));
}

Id FormulaGraph::apply(const Operation operation, const Id a, const Id b, const Id c) {
  if (nodes[a].operation == Op::number && nodes[b].operation == Op::number)
    if (const auto value = arithmetic(operation, nodes[a].value, nodes[b].value))
      return number(*value);
  const bool is_product = operation == Op::multiply || operation == Op::chain;
  if ((is_product && is(a, 1)) || (operation == Op::add && is(a, 0)) ||
      (operation == Op::select && b == c))
    return b;
  if ((is_product && is(b, 1)) || ((operation == Op::add || operation == Op::subtract) && is(b, 0)))
    return a;
  if (operation == Op::chain && (is(a, 0) || is(b, 0)))
    return number(0);
  // Rates like x/(exp(x) - 1) would lose all their digits next to x = 0.
  if (const auto is_exp = [this](const Id id) { return nodes[id].operation == Op::exp; };
      operation == Op::subtract || operation == Op::add) {
    const double one = operation == Op::subtract ? 1 : -1;
    if (is_exp(a) && is(b, one))
      return apply(Op::expm1, nodes[a].operands[0]);
    if (is(a, one) && is_exp(b))
      return apply(operation, 0, apply(Op::expm1, nodes[b].operands[0]));
  }
  if (operation == Op::divide && nodes[a].varies && !nodes[b].varies)
    return apply(Op::multiply, a, apply(Op::divide, number(1), b));
  return operation == Op::power ? raised(a, b) : find_or_add({operation, {a, b, c}});
}

Id FormulaGraph::partial(const Id id, const unsigned int operand) {
  const Node node = nodes[id];
  const Id a = node.operands[0], b = node.operands[1], one = number(1);
  const auto times = [this](const Id x, const Id y) { return apply(Op::multiply, x, y); };
  const auto over = [this](const Id x, const Id y) { return apply(Op::divide, x, y); };
  const auto minus = [this](const Id x, const Id y) { return apply(Op::subtract, x, y); };
  switch (node.operation) {
  case Op::add:
    return one;
  case Op::subtract:
    return operand == 0 ? one : number(-1);
  case Op::multiply:
    return operand == 0 ? b : a;
  case Op::divide:
    return operand == 0 ? over(one, b) : minus(0, times(id, over(one, b)));
  case Op::power:
    return operand == 0 ? times(b, raised(a, minus(b, one)))
                        : apply(Op::chain, apply(Op::log, a), id);
  case Op::exp:
    return id;
  case Op::expm1:
    return apply(Op::add, id, one);
  case Op::log:
    return over(one, a);
  case Op::sqrt:
    return over(number(0.5), id);
  case Op::tanh:
    return minus(one, times(id, id));
  case Op::call_unary:
    return node.slope != nullptr ? find_or_add({Op::call_binary, {a, id}, 0, {nullptr, node.slope}})
                                 : number(0);
  case Op::call_binary:
    // Formulas have no other such function than the arctangent.
    return over(operand == 0 ? b : minus(0, a), apply(Op::add, times(a, a), times(b, b)));
  default:
    return number(0);
  }
}

std::vector<std::set<std::size_t>>
FormulaGraph::variables_in_nodes(const std::size_t n_variables) const {
  std::vector<std::set<std::size_t>> found(nodes.size());
  for (Id id = 1; id < nodes.size(); ++id) {
    if (nodes[id].operation == Op::variable && nodes[id].value < static_cast<double>(n_variables))
      found[id] = {static_cast<std::size_t>(nodes[id].value)};
    for (const Id operand : nodes[id].operands)
      found[id].insert(found[operand].begin(), found[operand].end());
  }
  return found;
}

std::vector<Id> FormulaGraph::derivatives(const std::vector<Id> &formulas,
                                          const std::size_t variable) {
  const Id seed = this->variable(variable);
  std::vector<Id> slopes(*std::max_element(formulas.begin(), formulas.end()) + 1, number(0));
  for (Id id = 0; id < slopes.size(); ++id) {
    const Operands operands = nodes[id].operands;
    if (id == seed)
      slopes[id] = number(1);
    else if (nodes[id].operation == Op::select)
      slopes[id] = apply(Op::select, operands[0], slopes[operands[1]], slopes[operands[2]]);
    else if (nodes[id].operation == Op::chain)
      slopes[id] = apply(Op::add, apply(Op::chain, slopes[operands[0]], operands[1]),
                         apply(Op::chain, operands[0], slopes[operands[1]]));
    else
      for (unsigned int k = 0; k < 2; ++k)
        if (const Id inner = slopes[operands[k]]; !is(inner, 0))
          slopes[id] = apply(Op::add, slopes[id], apply(Op::chain, partial(id, k), inner));
  }
  std::vector<Id> results;
  results.reserve(formulas.size());
  for (const Id formula : formulas)
    results.push_back(slopes[formula]);
  return results;
}

} // namespace spirula
