#pragma once

// A flat model's equations as one graph. Time is in ms, and the voltage in mV.

#include "model/cellml/flat_model.h"
#include "model/formulas/formula_program.h"
#include "model/kinetics/time_series.h"

#include <functional>

namespace spirula {

/// What the user has asked for one variable.
struct VariableChange {
  /// Of those that are connected, the one that was named. The value is in its units.
  FlatModel::Index named;
  std::optional<double> value = std::nullopt;
  double factor = 1;
  /// Whether a branch varies it, so that it must be a constant of the kinetics.
  bool is_varied = false;
};

class CellEquations {
public:
  using Id = FormulaGraph::Id;
  using Index = FlatModel::Index;

  /// By their sources.
  struct Choices {
    std::map<Index, VariableChange> changes;
    std::set<Index> switched_off;
    /// If it is known, and has the units of one.
    std::optional<Index> voltage;
    /// Whether the time becomes one of the constants, and does not stand still.
    bool has_time = false;
  };

  /// The graph's variables are these states, and then the constants that they need. The model
  /// outlives this. Throws InputError.
  CellEquations(const FlatModel &flat, std::vector<Index> ordered_states, Choices given);

  /// At the initial state, with these values of the constants.
  double initial_value_of(Id id, const std::vector<double> &constant_values) const;
  /// Whether a source's equation has another in it, if only by way of some that are no states.
  bool needs(Index user, Index source) const;

  const std::vector<Index> states;
  GraphedFormulas rates;
  std::vector<Constant> constants;
  std::vector<double> values;
  State initial_state;

  /// For each source that is needed, its node in its own units, and the sources in its equation.
  std::map<Index, Id> nodes;
  std::map<Index, std::set<Index>> uses;

private:
  Id read(const XmlElement &wrapped, Index user);
  /// In the units of a variable, which need not be the source.
  Id value_of(Index variable, Index user);
  Id computed(Index source);
  Id changed(Index source);
  Id as_constant(Index named, double value);
  Id given_value_of(Index source);
  /// In the units of the state and of its equation's time.
  Id derivative_in(const XmlElement &element, Index user);
  Id rate_of(Index state);
  /// Works a node out once, and refuses one that needs itself.
  Id once(std::map<Index, Id> &known, Index source, const std::function<Id()> &work);
  Id times(double factor, Id id) {
    return rates.graph.apply(Operation::multiply, rates.graph.number(factor), id);
  }
  /// What takes a state from the file's units to the graph's.
  double unit_of(Index state) const;
  double fixed_value_of(Id id, const XmlElement &place, const std::string &complaint) const;

  const FlatModel &flat;
  const Choices choices;
  std::map<Index, Id> own_rates;
  std::vector<std::pair<const void *, Index>> open;
  unsigned int depth = 0;
};

/// What takes the model's time to ms. One without the units of a time counts as in ms.
double milliseconds_in(const Units &units);

} // namespace spirula
