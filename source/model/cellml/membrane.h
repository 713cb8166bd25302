#pragma once

// Finds a cell's voltage and its stimulus: by their annotations, or else by their parts in the
// equations.

#include "model/cellml/cell_equations.h"

namespace spirula {

/// These are sources.
struct Membrane {
  /// What is given is kept. Throws InputError if no state can be taken for the voltage.
  Membrane(const FlatModel &flat, const std::map<FlatModel::Index, VariableChange> &changes,
           std::optional<FlatModel::Index> given_voltage,
           const std::optional<std::set<FlatModel::Index>> &given_stimuli);

  FlatModel::Index voltage;
  std::set<FlatModel::Index> stimuli;
};

} // namespace spirula
