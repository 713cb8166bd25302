#pragma once

// Puts a smooth share s in place of a truth, so that a formula f becomes s f(true) + (1 - s)
// f(false). To blend the whole formula keeps the step centred, whatever is done with the truth
// inside it. The error then goes with the square of the step's width.

#include "model/formulas/formula_graph.h"

namespace spirula {

class Blender {
public:
  using Id = FormulaGraph::Id;

  /// `shares` has the share for each comparison that is to be smoothed. The graph outlives this.
  Blender(FormulaGraph &graph, std::map<Id, Id> shares) : graph(graph), shares(std::move(shares)) {}

  Id blended(Id formula);

private:
  const std::set<Id> &steps_in(Id formula);

  /// The formula where a comparison has this outcome. `known` keeps the parts that are done.
  Id given(Id formula, Id step, bool truth, std::map<Id, Id> &known);

  /// Whether an operation is linear in each operand that has a step, and no two share one.
  bool is_separable(const FormulaGraph::Node &node);

  FormulaGraph &graph;
  const std::map<Id, Id> shares;
  std::map<Id, std::set<Id>> steps;
  std::map<Id, Id> done;
};

} // namespace spirula
