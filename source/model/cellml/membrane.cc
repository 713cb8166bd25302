#include "model/cellml/membrane.h"

#include "base/lists.h"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

namespace spirula {

namespace {

using Index = FlatModel::Index;

std::set<Index> annotated_as(const std::string &word, const FlatModel &flat) {
  std::set<Index> found;
  for (const FlatModel::Variable &variable : flat.variables)
    if (variable.annotations.count(word) > 0)
      found.insert(variable.source);
  return found;
}

class StimulusSearch {
public:
  StimulusSearch(const FlatModel &flat, const CellEquations &equations)
      : flat(flat), equations(equations) {}

  /// Pulses in time. A file that leaves those to a simulator has only a current that is named so.
  std::set<Index> candidates() const {
    const bool has_time = equations.nodes.count(flat.time) > 0;
    std::set<Index> found;
    for (const auto &[source, id] : equations.nodes) {
      const std::string &name = flat.variables[source].name;
      if (source != flat.time && !flat.variables[source].time && is_where_time_enters(source) &&
          (has_time ? equations.needs(source, flat.time) && is_mostly_zero(id)
                    : !varies(source) && boost::icontains(name.substr(name.find('.')), "stim")))
        found.insert(source);
    }
    return found;
  }

private:
  bool varies(const Index source) const {
    return flat.variables[source].time ||
           equations.rates.graph.nodes[equations.nodes.at(source)].varies;
  }

  /// It has no state in it and is used with one, or has both a state and the time itself.
  bool is_where_time_enters(const Index source) const {
    if (varies(source))
      return equations.uses.at(source).count(flat.time) > 0;
    return std::any_of(equations.uses.begin(), equations.uses.end(), [&](const auto &user) {
      return user.second.count(source) > 0 && varies(user.first);
    });
  }

  bool is_mostly_zero(const FormulaGraph::Id id) const {
    // Over some seconds, at an interval that is no part of any round period.
    constexpr unsigned int n_times = 15;
    constexpr double interval = 100 * M_PI;
    const FlatModel::Variable &time = flat.variables[flat.time];
    std::vector<double> values = equations.values;
    unsigned int n_zeros = 0;
    for (unsigned int k = 1; k <= n_times; ++k) {
      values[place_in(names_in(equations.constants), time.name)] =
          k * interval / milliseconds_in(time.units);
      n_zeros += equations.initial_value_of(id, values) == 0 ? 1 : 0;
    }
    return 2 * n_zeros > n_times;
  }

  const FlatModel &flat;
  const CellEquations &equations;
};

/// A file may compute the voltage in mV from a state that goes from 0 to 1.
Index state_behind(const Index voltage, const FlatModel &flat, const CellEquations &equations) {
  if (flat.variables[voltage].time)
    return voltage;
  std::vector<Index> states;
  std::copy_if(flat.states.begin(), flat.states.end(), std::back_inserter(states),
               [&](const Index state) { return equations.needs(voltage, state); });
  if (states.size() != 1)
    flat.variables[voltage].element->refuse(
        fmt::format("the voltage {} has no differential equation to which diffusion could be "
                    "added. Model/cellml/Voltage names another.",
                    flat.variables[voltage].name));
  return states[0];
}

/// It has the units of a voltage, is stimulated, and governs the most states, in this order.
Index likeliest_voltage(const FlatModel &flat, const CellEquations &equations,
                        const std::set<Index> &stimuli) {
  const auto merit = [&](const Index state) {
    return std::tuple(flat.variables[state].units.fits(Units::millivolt()),
                      std::any_of(stimuli.begin(), stimuli.end(),
                                  [&](const Index one) { return equations.needs(state, one); }),
                      std::count_if(flat.states.begin(), flat.states.end(), [&](const Index other) {
                        return equations.needs(other, state);
                      }));
  };
  std::multimap<decltype(merit(0)), Index, std::greater<>> ranking;
  for (const Index state : flat.states)
    ranking.emplace(merit(state), state);
  const auto [has_units, is_stimulated, n_governed] = ranking.begin()->first;
  // A voltage that is computed from the charges has the units, while only a concentration is
  // stimulated.
  const bool has_computed_voltage = std::any_of(
      equations.nodes.begin(), equations.nodes.end(), [&, n = n_governed](const auto &node) {
        return flat.variables[node.first].units.fits(Units::millivolt()) &&
               equations.rates.graph.nodes[node.second].varies &&
               std::count_if(
                   flat.states.begin(), flat.states.end(),
                   [&](const Index state) { return equations.needs(state, node.first); }) >= n &&
               std::count_if(flat.states.begin(), flat.states.end(), [&](const Index state) {
                 return equations.needs(node.first, state);
               }) > 1;
      });
  if (!has_units && (!is_stimulated || has_computed_voltage))
    flat.file->model.refuse("no state is marked as the voltage, or has the units of one. Name the "
                            "one that is to diffuse in Model/cellml/Voltage.");
  return ranking.begin()->second;
}

} // namespace

Membrane::Membrane(const FlatModel &flat, const std::map<Index, VariableChange> &changes,
                   std::optional<Index> given_voltage,
                   const std::optional<std::set<Index>> &given_stimuli)
    : stimuli(given_stimuli.value_or(annotated_as("membrane_stimulus_current", flat))) {
  const CellEquations equations(flat, flat.states,
                                {changes, stimuli, std::nullopt, /*has_time=*/true});
  const bool needs_search =
      !given_stimuli && (stimuli.empty() || equations.nodes.count(flat.time) > 0);
  std::set<Index> candidates =
      needs_search ? StimulusSearch(flat, equations).candidates() : std::set<Index>();
  candidates.insert(stimuli.begin(), stimuli.end());

  if (const std::set<Index> marked = annotated_as("membrane_voltage", flat);
      !given_voltage && !marked.empty())
    given_voltage = *marked.begin();
  voltage = given_voltage ? state_behind(*given_voltage, flat, equations)
                          : likeliest_voltage(flat, equations, candidates);
  for (const Index candidate : candidates)
    if (equations.needs(voltage, candidate))
      stimuli.insert(candidate);
}

} // namespace spirula
