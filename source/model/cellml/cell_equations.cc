#include "model/cellml/cell_equations.h"

#include "base/lists.h"
#include "model/cellml/mathml.h"

#include <fmt/core.h>

namespace spirula {

namespace {

/// Reading, and the walks over the graph, recur. These limits keep them within the stack.
constexpr std::size_t deepest_formula = 1000, most_operations = 200000;

std::size_t depth_of(const FormulaGraph &graph) {
  std::vector<std::size_t> depths(graph.nodes.size(), 0);
  for (std::size_t id = 1; id < depths.size(); ++id)
    for (const std::size_t operand : graph.nodes[id].operands)
      depths[id] = std::max(depths[id], depths[operand] + 1);
  return *std::max_element(depths.begin(), depths.end());
}

} // namespace

double milliseconds_in(const Units &units) {
  return units.fits(Units::millisecond()) ? units.factor_to(Units::millisecond()) : units.size;
}

CellEquations::CellEquations(const FlatModel &flat, std::vector<Index> ordered_states,
                             Choices given)
    : states(std::move(ordered_states)), rates{FormulaGraph(states.size()), {}}, flat(flat),
      choices(std::move(given)) {
  for (const Index state : states) {
    const Units &time = flat.variables[*flat.variables[state].time].units;
    rates.results.push_back(times(unit_of(state) / milliseconds_in(time), rate_of(state)));
  }
  State start;
  for (const Index state : states) {
    const FlatModel::Variable &variable = flat.variables[state];
    // What the value is given by is no part of the state's equation.
    const std::set<Index> in_equation = uses[state];
    double value =
        fixed_value_of(given_value_of(state), *variable.element,
                       fmt::format("the initial value of {} is given by a state.", variable.name));
    uses[state] = in_equation;
    if (const auto found = choices.changes.find(state); found != choices.changes.end()) {
      const VariableChange &change = found->second;
      value = change.factor *
              (change.value
                   ? *change.value * flat.variables[change.named].units.factor_to(variable.units)
                   : value);
    }
    start.push_back(unit_of(state) * value);
  }
  initial_state = start;
  if (depth_of(rates.graph) > deepest_formula)
    flat.file->model.refuse(fmt::format(
        "its formulas are nested deeper than the limit of {} operations.", deepest_formula));
}

double CellEquations::unit_of(const Index state) const {
  return state == choices.voltage ? flat.variables[state].units.factor_to(Units::millivolt()) : 1;
}

double CellEquations::initial_value_of(const Id id,
                                       const std::vector<double> &constant_values) const {
  return NodeValues(rates.graph, {id}, constant_values)
      .at({initial_state.empty() ? State(states.size()) : initial_state})[0][0];
}

double CellEquations::fixed_value_of(const Id id, const XmlElement &place,
                                     const std::string &complaint) const {
  const FormulaGraph::Node &node = rates.graph.nodes[id];
  if (node.varies)
    place.refuse(complaint);
  return node.operation == Operation::number ? node.value : initial_value_of(id, values);
}

bool CellEquations::needs(const Index user, const Index source) const {
  std::set<Index> seen;
  for (std::vector<Index> waiting{user}; !waiting.empty();) {
    const auto direct = uses.find(waiting.back());
    waiting.pop_back();
    for (const Index next : direct != uses.end() ? direct->second : std::set<Index>())
      if (seen.insert(next).second && !flat.variables[next].time)
        waiting.push_back(next);
  }
  return seen.count(source) > 0;
}

CellEquations::Id CellEquations::read(const XmlElement &wrapped, const Index user) {
  const XmlElement &element = without_semantics(wrapped);
  if (++depth > deepest_formula || rates.graph.nodes.size() > most_operations)
    element.refuse(
        fmt::format("the formulas go past the limit of {} operations, or of {} within each other.",
                    most_operations, deepest_formula));
  const std::size_t component = flat.variables[user].component;
  Id id = 0;
  if (element.name == "ci") {
    id = value_of(flat.named(element.texts[0], component, element), user);
  } else if (is_derivative(element)) {
    id = derivative_in(element, user);
  } else {
    id = graph_of(
        element, [&](const XmlElement &operand) { return read(operand, user); }, rates.graph);
  }
  --depth;
  return id;
}

CellEquations::Id CellEquations::derivative_in(const XmlElement &element, const Index user) {
  const auto [named, by] = flat.parts_of_derivative(element, flat.variables[user].component);
  const FlatModel::Variable &variable = flat.variables[named],
                            &state = flat.variables[variable.source];
  if (state.formula == nullptr && state.initialised)
    return rates.graph.number(0);
  if (!state.time || flat.variables[by].source != flat.time)
    element.refuse(
        fmt::format("{} has no differential equation in that time, so its derivative is not known.",
                    variable.name));
  const Id rate = rate_of(variable.source);
  uses[user].merge(std::set(uses[variable.source]));
  return times(state.units.factor_to(variable.units) *
                   flat.variables[by].units.factor_to(flat.variables[*state.time].units),
               rate);
}

CellEquations::Id CellEquations::once(std::map<Index, Id> &known, const Index source,
                                      const std::function<Id()> &work) {
  if (const auto found = known.find(source); found != known.end())
    return found->second;
  const std::pair<const void *, Index> task(&known, source);
  const FlatModel::Variable &variable = flat.variables[source];
  if (contains(open, task) || open.size() > deepest_formula) {
    std::string loop;
    for (std::size_t k = place_in(open, task); k < open.size(); ++k)
      loop += flat.variables[open[k].second].name + " needs ";
    (variable.formula != nullptr ? variable.formula : variable.element)
        ->refuse(loop.empty()
                     ? fmt::format("its value goes past the limit of {} others within each other.",
                                   deepest_formula)
                     : fmt::format("there is an algebraic loop, which cannot be solved: {}{}.",
                                   loop, variable.name));
  }
  open.push_back(task);
  const Id id = work();
  open.pop_back();
  return known[source] = id;
}

CellEquations::Id CellEquations::rate_of(const Index state) {
  return once(own_rates, state, [&] { return read(*flat.variables[state].formula, state); });
}

CellEquations::Id CellEquations::value_of(const Index variable, const Index user) {
  const Index source = flat.variables[variable].source;
  uses[user].insert(source);
  return times(flat.variables[source].units.factor_to(flat.variables[variable].units),
               once(nodes, source, [&] { return changed(source); }));
}

CellEquations::Id CellEquations::given_value_of(const Index source) {
  const FlatModel::Variable &variable = flat.variables[source];
  if (!variable.initialised)
    variable.element->refuse(
        fmt::format("{} is used, but has neither a value nor an equation.", variable.name));
  const FlatModel::Variable &holder = flat.variables[*variable.initialised];
  const std::string &text = (*holder.element)["initial_value"];
  const double factor = holder.units.factor_to(variable.units);
  if (const std::optional<double> number = real_number_in(text))
    return rates.graph.number(factor * *number);
  if (flat.scopes[holder.component].count(text) == 0)
    holder.element->refuse(fmt::format(
        "the initial value \"{}\" of {} is neither a number nor a variable of its component.",
        text.substr(0, 60), holder.name));
  const Index other = flat.named(text, holder.component, *holder.element);
  const Units &units = flat.variables[other].units;
  if (!units.fits(holder.units))
    holder.element->refuse(fmt::format(
        "{} takes its initial value from {}, whose units do not fit.", holder.name, text));
  return times(factor * units.factor_to(holder.units), value_of(other, source));
}

CellEquations::Id CellEquations::computed(const Index source) {
  const XmlElement *formula = flat.variables[source].formula;
  return formula != nullptr ? read(*formula, source) : given_value_of(source);
}

CellEquations::Id CellEquations::as_constant(const Index named, const double value) {
  const FlatModel::Variable &variable = flat.variables[named];
  constants.push_back({variable.name, value, ""});
  values.push_back(value);
  return times(variable.units.factor_to(flat.variables[variable.source].units),
               rates.graph.variable(states.size() + constants.size() - 1));
}

CellEquations::Id CellEquations::changed(const Index source) {
  const FlatModel::Variable &variable = flat.variables[source];
  if (variable.time)
    return times(1 / unit_of(source), rates.graph.variable(place_in(states, source)));
  // Just before the start, where no protocol has begun.
  if (source == flat.time)
    return choices.has_time ? as_constant(source, 0) : rates.graph.number(-1e-100);
  if (choices.switched_off.count(source) > 0)
    return rates.graph.number(0);

  const auto found = choices.changes.find(source);
  const VariableChange change =
      found != choices.changes.end() ? found->second : VariableChange{source};
  const Index named = change.is_varied ? change.named : source;
  const Units &units = flat.variables[named].units;
  if (change.value)
    return as_constant(named, change.factor * *change.value *
                                  flat.variables[change.named].units.factor_to(units));
  const Id id = times(change.factor, computed(source));
  if (!change.is_varied && !uses[source].empty())
    return id;
  return as_constant(
      named,
      variable.units.factor_to(units) *
          fixed_value_of(
              id, *variable.element,
              fmt::format(
                  "{} changes with the states, so it is no constant that a branch could vary.",
                  variable.name)));
}

} // namespace spirula
