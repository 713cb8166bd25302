#include "model/formulas/blending.h"

#include <algorithm>

namespace spirula {

const std::set<Blender::Id> &Blender::steps_in(const Id formula) {
  const auto [place, is_new] = steps.try_emplace(formula);
  if (is_new && shares.count(formula) > 0)
    place->second = {formula};
  else if (is_new && graph.nodes[formula].varies)
    for (const Id operand : graph.nodes[formula].operands)
      place->second.insert(steps_in(operand).begin(), steps_in(operand).end());
  return place->second;
}

Blender::Id Blender::given(const Id formula, const Id step, const bool truth,
                           std::map<Id, Id> &known) {
  if (formula == step)
    return graph.number(truth ? 1 : 0);
  if (steps_in(formula).count(step) == 0)
    return formula;
  if (const auto found = known.find(formula); found != known.end())
    return found->second;
  const FormulaGraph::Node node = graph.nodes[formula];
  FormulaGraph::Operands operands = node.operands;
  for (Id &operand : operands)
    operand = given(operand, step, truth, known);
  const auto [a, b, c] = operands;
  const auto is_number = [this](const Id id) {
    return graph.nodes[id].operation == Operation::number;
  };
  if (node.operation == Operation::select && is_number(a))
    return known[formula] = graph.is(a, 0) ? c : b;
  if (node.operation == Operation::equal && is_number(a) && is_number(b))
    return known[formula] = graph.number(a == b ? 1 : 0);
  return known[formula] = graph.like(node, operands);
}

bool Blender::is_separable(const FormulaGraph::Node &node) {
  const std::set<Id> &first = steps_in(node.operands[0]), &second = steps_in(node.operands[1]);
  switch (node.operation) {
  case Operation::add:
  case Operation::subtract:
    return true;
  case Operation::multiply:
    return std::none_of(first.begin(), first.end(),
                        [&](const Id step) { return second.count(step) > 0; });
  case Operation::divide:
    return second.empty();
  default:
    return false;
  }
}

Blender::Id Blender::blended(const Id formula) {
  if (steps_in(formula).empty())
    return formula;
  if (const auto found = done.find(formula); found != done.end())
    return found->second;
  // Where it can be, that is cheaper: n steps in one formula have 2^n outcomes.
  if (const FormulaGraph::Node node = graph.nodes[formula]; is_separable(node)) {
    const Id a = blended(node.operands[0]), b = blended(node.operands[1]);
    return done[formula] = graph.apply(node.operation, a, b);
  }
  const Id step = *steps_in(formula).begin(), share = shares.at(step);
  const auto weighted = [&](const bool truth, const Id weight) {
    std::map<Id, Id> known;
    return graph.apply(Operation::chain, blended(given(formula, step, truth, known)), weight);
  };
  const Id if_true = weighted(true, share);
  const Id if_false = weighted(false, graph.apply(Operation::subtract, graph.number(1), share));
  return done[formula] = graph.apply(Operation::add, if_true, if_false);
}

} // namespace spirula
