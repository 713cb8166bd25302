#pragma once

// One exponential step of the kinetics, as formulas. From y₀, with the rates f and the Jacobian's
// diagonal a taken at y, it is
//
//     y₁ = y₀ + h φ(a h) (f + a (y₀ - y)),    φ(z) = (exp(z) - 1)/z.
//
// A species that is not stiff has a = 0. The step to the middle leaves the gates as they are. They
// then take two of Rush and Larsen's half steps with the middle's voltage, and f is taken between
// those. So a gate that is quicker than the step does not lag by half of it.

#include "model/formulas/formula_program.h"

namespace spirula {

class StepFormulas {
public:
  using Id = FormulaGraph::Id;
  enum class Aim { middle, end };

  /// For rates that are formulas. The inputs are the costly parts that depend on one species alone,
  /// which in a cell is the voltage.
  StepFormulas(GraphedFormulas rates, std::size_t n_constants, unsigned int voltage,
               const std::vector<bool> &is_stiff, Aim aim);
  /// For any kinetics. The inputs are each species' f, and then each one's a.
  explicit StepFormulas(const std::vector<bool> &is_stiff);

  /// Adds a species that relaxes towards another in a time.
  void add_trail(unsigned int species, double time);

  /// Where a program finds its variables among so many rows. Its constants are the kinetics', and
  /// then the step's length.
  struct Layout {
    std::size_t start, state, inputs, n_rows;
  };
  FormulaProgram program(const Layout &layout) const;

  /// The inputs of formulas, from a row of voltages and the same constants.
  FormulaProgram inputs_program() const { return {graph, inputs}; }
  std::size_t n_inputs() const { return inputs.size(); }

  /// Whether a species' step is exact, as long as the voltage stays as it is.
  bool is_gate(const unsigned int species) const { return updates[species].is_exact; }

private:
  /// f and a, or if it is exact, the factor and the offset of half a step.
  struct Update {
    Id first, second;
    bool is_exact = false;
  };

  Update exact_update(Id rate, Id slope, unsigned int species);
  void choose_inputs(unsigned int voltage);

  FormulaGraph graph;
  Id length;
  std::vector<Update> updates;
  std::vector<Id> inputs;
  std::vector<std::pair<unsigned int, double>> trails;
};

} // namespace spirula
