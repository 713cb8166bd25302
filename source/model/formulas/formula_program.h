#pragma once

// Evaluates formulas at many points. Each operation runs along a row of points before the next
// begins, so that interpreting it costs next to nothing.

#include <spirula/kinetics/kinetics.h>

#include "base/packs.h"
#include "model/formulas/formula_graph.h"
#include "model/kinetics/time_series.h"

namespace spirula {

class FormulaProgram {
public:
  template <typename Number>
  using Rows = BatchedKinetics::Rows<Number>;

  FormulaProgram(const FormulaGraph &graph, const std::vector<FormulaGraph::Id> &results);
  explicit FormulaProgram(const GraphedFormulas &formulas)
      : FormulaProgram(formulas.graph, formulas.results) {}

  /// As BatchedKinetics::rates_of_batch.
  void run(std::size_t n_points, Rows<const double> states, const double *constants,
           Rows<double> results) const;

private:
  /// Where a node's values are.
  struct Place {
    enum class Kind { uniform, state, scratch, result };

    Kind kind = Kind::uniform;
    std::size_t row = 0;
  };

  struct Step {
    Operation operation;
    CalledFunction function;
    std::array<Place, 3> operands;
    Place target;
  };

  Place place_uniform(const FormulaGraph &graph, FormulaGraph::Id id, const Step &step);
  void set_constants(const double *constants) const;
  void perform(const std::vector<Step> &steps, std::size_t n_points, Rows<const double> states,
               Rows<double> results) const;

  /// What is the same at all points is computed only when the constants change.
  std::vector<Step> uniform_steps, varying_steps;
  /// The index of each constant that is used, and its row among the uniform values.
  std::vector<std::array<std::size_t, 2>> used_constants;
  mutable bool is_prepared = false;
  mutable Packs uniform, scratch;
};

/// Chosen nodes of a graph, for code that inspects formulas.
class NodeValues {
public:
  /// The constants outlive this.
  NodeValues(const FormulaGraph &graph, const std::vector<FormulaGraph::Id> &nodes,
             const std::vector<double> &constants)
      : program(graph, nodes), n_nodes(nodes.size()), constants(constants) {}

  /// A row for each node, with its value at each state.
  std::vector<std::vector<double>> at(const std::vector<State> &states) const;

private:
  FormulaProgram program;
  std::size_t n_nodes;
  const std::vector<double> &constants;
};

} // namespace spirula
