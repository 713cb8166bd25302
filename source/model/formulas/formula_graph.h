#pragma once

// Typed formulas as one graph of operations, in which equal parts are shared, and their exact
// derivatives as further nodes of it.

#include "model/formulas/formula_operations.h"

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string_view>
#include <vector>

namespace spirula {

struct GraphedFormulas;

class FormulaGraph {
public:
  /// A node's place in the graph, which is after those of its operands.
  using Id = std::size_t;
  using Operands = std::array<Id, 3>;

  /// The derivative of a function at x, where it has the value y.
  using Slope = double (*)(double x, double y);

  struct Node {
    Operation operation;
    /// Those that are not used are the number 0.
    Operands operands{};
    /// The number itself, or a variable's index.
    double value = 0;
    CalledFunction function{};
    Slope slope = nullptr;
    /// Whether it differs from point to point.
    bool varies = false;
    /// For a quotient: whether its numerator vanishes where its denominator does.
    bool has_no_pole = false;
  };

  /// The first so many variables differ from point to point.
  explicit FormulaGraph(std::size_t n_varying);

  Id number(double value);
  Id variable(std::size_t index);

  /// Leaves out what has no effect, and takes cheaper operations where it can.
  Id apply(Operation operation, Id a, Id b = 0, Id c = 0);

  Id call(double (*function)(double), Slope slope, Id argument);
  Id arctangent(Id y, Id x);
  /// A truth is 1 or 0, and any other number counts as true.
  Id negation(const Id truth) { return apply(Operation::equal, truth, number(0)); }
  Id both(Id a, Id b);
  Id either(Id a, Id b);
  /// By one of C's six relations.
  Id compared(Id a, std::string_view relation, Id b);
  /// A node like one of another graph, on operands of this one.
  Id like(Node node, const Operands &operands);
  /// Adds another graph's formulas. The rule gets each of its nodes with the copies of the
  /// operands, and makes what takes its place.
  std::vector<Id> rewrite(const GraphedFormulas &formulas,
                          const std::function<Id(Id, const Operands &)> &rule);
  /// The formula with one of its parts replaced.
  Id with_replaced(Id formula, Id part, Id replacement);

  /// At a kink or step it is that of the side which the formula takes. At a cusp it is not finite.
  std::vector<Id> derivatives(const std::vector<Id> &formulas, std::size_t variable);

  /// For each node, which of the first so many variables it has in it.
  std::vector<std::set<std::size_t>> variables_in_nodes(std::size_t n_variables) const;

  bool is(const Id id, const double value) const {
    return nodes[id].operation == Operation::number && nodes[id].value == value;
  }

  const std::size_t n_varying;
  std::vector<Node> nodes;

private:
  Id find_or_add(Node node);
  Id raised(Id base, Id exponent);

  /// The derivative of a node by one of its operands.
  Id partial(Id id, unsigned int operand);

  std::map<std::array<std::uint64_t, 7>, Id> ids;
};

/// Some nodes of a graph, one for each formula.
struct GraphedFormulas {
  FormulaGraph graph;
  std::vector<FormulaGraph::Id> results;
};

} // namespace spirula
