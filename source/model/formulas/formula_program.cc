#include "model/formulas/formula_program.h"

#include <algorithm>

namespace spirula {
namespace {

using Id = FormulaGraph::Id;

/// Rows of this length are long beside the cost of a call, and some twenty fit the nearest cache.
constexpr std::size_t row_packs = 20, row_length = row_packs * pack_size;

/// For each node, the last one that reads it: none if it is not needed, and the end for a result.
std::vector<Id> last_readers(const FormulaGraph &graph, const std::vector<Id> &results) {
  std::vector<Id> last(graph.nodes.size(), 0);
  for (const Id result : results)
    last[result] = last.size();
  for (Id id = last.size(); id-- > 0;)
    if (last[id] > 0)
      for (const Id operand : graph.nodes[id].operands)
        last[operand] = std::max(last[operand], id);
  return last;
}

} // namespace

FormulaProgram::FormulaProgram(const FormulaGraph &graph, const std::vector<Id> &results)
    : uniform(graph.nodes.size()) {
  const std::vector<Id> last_reader = last_readers(graph, results);
  std::vector<Place> places(graph.nodes.size());
  // The node up to which each row of the scratch space is taken.
  std::vector<Id> taken_until;
  for (Id id = 0; id < places.size(); ++id) {
    const FormulaGraph::Node &node = graph.nodes[id];
    if (last_reader[id] == 0)
      continue;
    const auto [a, b, c] = node.operands;
    Step step{node.operation, node.function, {places[a], places[b], places[c]}, {}};
    if (!node.varies) {
      places[id] = place_uniform(graph, id, step);
    } else if (node.operation == Operation::variable) {
      places[id] = {Place::Kind::state, static_cast<std::size_t>(node.value)};
    } else if (const auto result = std::find(results.begin(), results.end(), id);
               result != results.end()) {
      places[id] = step.target = {Place::Kind::result, std::size_t(result - results.begin())};
      varying_steps.push_back(step);
    } else {
      const std::size_t row = std::find_if(taken_until.begin(), taken_until.end(),
                                           [id](const Id until) { return until <= id; }) -
                              taken_until.begin();
      taken_until.resize(std::max(taken_until.size(), row + 1));
      taken_until[row] = last_reader[id];
      places[id] = step.target = {Place::Kind::scratch, row};
      varying_steps.push_back(step);
    }
  }
  for (std::size_t row = 0; row < results.size(); ++row)
    if (const Place &place = places[results[row]];
        place.kind != Place::Kind::result || place.row != row)
      varying_steps.push_back({Operation::copy, {}, {place}, {Place::Kind::result, row}});
  scratch = Packs(taken_until.size() * row_packs);
}

FormulaProgram::Place FormulaProgram::place_uniform(const FormulaGraph &graph, const Id id,
                                                    const Step &step) {
  const FormulaGraph::Node &node = graph.nodes[id];
  const Place place{Place::Kind::uniform, id};
  if (node.operation == Operation::number)
    std::fill_n(uniform.from(id), pack_size, node.value);
  else if (node.operation == Operation::variable)
    used_constants.push_back({static_cast<std::size_t>(node.value) - graph.n_varying, id});
  else
    uniform_steps.push_back({step.operation, step.function, step.operands, place});
  return place;
}

void FormulaProgram::set_constants(const double *constants) const {
  for (const auto &[index, row] : used_constants)
    if (*uniform.from(row) != constants[index]) {
      std::fill_n(uniform.from(row), pack_size, constants[index]);
      is_prepared = false;
    }
  if (!is_prepared)
    perform(uniform_steps, pack_size, {}, {});
  is_prepared = true;
}

void FormulaProgram::perform(const std::vector<Step> &steps, const std::size_t n_points,
                             const Rows<const double> states, const Rows<double> results) const {
  // In the order of Place::Kind. The states are only read.
  const std::array<Rows<double>, 4> rows{{{uniform.from(), pack_size},
                                          {const_cast<double *>(states.first), states.stride},
                                          {scratch.from(), row_length},
                                          results}};
  const auto address = [&](const Place &place) {
    return rows[static_cast<std::size_t>(place.kind)][place.row];
  };
  for (const Step &step : steps) {
    std::array<Operand, 3> operands;
    for (unsigned int k = 0; k < 3; ++k)
      operands[k] = {address(step.operands[k]),
                     step.operands[k].kind == Place::Kind::uniform ? 0U : 1U};
    operate(step.operation, step.function, operands.data(), n_points, address(step.target));
  }
}

void FormulaProgram::run(const std::size_t n_points, const Rows<const double> states,
                         const double *constants, const Rows<double> results) const {
  set_constants(constants);
  for (std::size_t first = 0; first < n_points; first += row_length)
    perform(varying_steps, std::min(row_length, n_points - first),
            {states.first + first, states.stride}, {results.first + first, results.stride});
}

std::vector<std::vector<double>> NodeValues::at(const std::vector<State> &states) const {
  const std::size_t n_packs = packs_for(states.size()), length = n_packs * pack_size;
  Packs input(states[0].size() * n_packs), output(n_nodes * n_packs);
  for (std::size_t i = 0; i < states[0].size(); ++i)
    for (std::size_t k = 0; k < length; ++k)
      input.from(i * n_packs)[k] = states[std::min(k, states.size() - 1)][i];
  program.run(length, {input.from(), length}, constants.data(), {output.from(), length});
  std::vector<std::vector<double>> rows;
  for (std::size_t node = 0; node < n_nodes; ++node)
    rows.emplace_back(output.from(node * n_packs), output.from(node * n_packs) + states.size());
  return rows;
}

} // namespace spirula
