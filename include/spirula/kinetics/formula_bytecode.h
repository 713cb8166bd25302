#pragma once

// Takes a formula from muParser's bytecode into a graph.

#include <spirula/kinetics/formula_graph.h>

#include <muParser.h>

namespace spirula {

/// The parser has evaluated its formula once. The values of its variables lie one after another,
/// and `variables` has their nodes in that order.
FormulaGraph::Id read_bytecode(const mu::Parser &parser, const double *values,
                               const std::vector<FormulaGraph::Id> &variables, FormulaGraph &graph);

} // namespace spirula
