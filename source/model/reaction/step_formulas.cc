#include "model/reaction/step_formulas.h"

#include "base/lists.h"

namespace spirula {

namespace {

using Id = FormulaGraph::Id;
using Op = Operation;

/// Whether a formula has one of the species in a test, or in a function that may jump.
bool may_jump_with(const std::size_t species, const Id formula, const FormulaGraph &graph,
                   const std::vector<std::set<std::size_t>> &species_in) {
  const auto &[a, b, c] = graph.nodes[formula].operands;
  return species_in[formula].count(species) > 0 &&
         (contains(std::array{Op::less, Op::less_or_equal, Op::equal, Op::call_unary},
                   graph.nodes[formula].operation) ||
          may_jump_with(species, a, graph, species_in) ||
          may_jump_with(species, b, graph, species_in) ||
          may_jump_with(species, c, graph, species_in));
}

/// h φ(a h), with exp(z) taken as 1/(1 - z + z²/2). That is as good to the second order, and also
/// falls to 0 without passing it.
Id effective_length(const Id length, const Id slope, FormulaGraph &graph) {
  const Id z = graph.apply(Op::multiply, slope, length), one = graph.number(1);
  const Id half = graph.apply(Op::subtract, one, graph.apply(Op::multiply, z, graph.number(0.5)));
  return graph.apply(Op::divide, graph.apply(Op::multiply, half, length),
                     graph.apply(Op::subtract, one, graph.apply(Op::multiply, z, half)));
}

Id stepped(const Id start, const Id state, Id rate, const Id slope, Id length,
           FormulaGraph &graph) {
  if (!graph.is(slope, 0))
    length = effective_length(length, slope, graph);
  if (!graph.is(slope, 0) && start != state)
    rate = graph.apply(Op::add, rate,
                       graph.apply(Op::multiply, slope, graph.apply(Op::subtract, start, state)));
  return graph.apply(Op::add, start, graph.apply(Op::multiply, rate, length));
}

} // namespace

StepFormulas::StepFormulas(GraphedFormulas rates, const std::size_t n_constants,
                           const unsigned int voltage, const std::vector<bool> &is_stiff,
                           const Aim aim)
    : graph(std::move(rates.graph)), length(graph.variable(graph.n_varying + n_constants)) {
  std::vector<Id> slopes;
  for (unsigned int i = 0; i < is_stiff.size(); ++i)
    slopes.push_back(graph.derivatives({rates.results[i]}, i)[0]);
  const auto species_in = graph.variables_in_nodes(graph.n_varying);
  for (unsigned int i = 0; i < is_stiff.size(); ++i) {
    const Id rate = rates.results[i];
    const bool is_gate = i != voltage && species_in[rate] == std::set<std::size_t>{voltage, i} &&
                         species_in[slopes[i]].count(i) == 0 &&
                         !may_jump_with(i, rate, graph, species_in);
    if (!is_gate)
      updates.push_back({rate, is_stiff[i] ? slopes[i] : graph.number(0)});
    else
      updates.push_back(aim == Aim::end ? exact_update(rate, slopes[i], i)
                                        : Update{graph.number(1), graph.number(0), true});
  }
  choose_inputs(voltage);
}

StepFormulas::StepFormulas(const std::vector<bool> &is_stiff)
    : graph(2 * is_stiff.size()), length(graph.variable(graph.n_varying)) {
  for (std::size_t k = 0; k < graph.n_varying; ++k)
    inputs.push_back(graph.variable(k));
  for (std::size_t i = 0; i < is_stiff.size(); ++i)
    updates.push_back({inputs[i], is_stiff[i] ? inputs[is_stiff.size() + i] : graph.number(0)});
}

void StepFormulas::add_trail(const unsigned int species, const double time) {
  trails.emplace_back(species, time);
}

StepFormulas::Update StepFormulas::exact_update(const Id rate, const Id slope,
                                                const unsigned int species) {
  const Id source = graph.with_replaced(rate, graph.variable(species), graph.number(0));
  const Id half = graph.apply(Op::multiply, length, graph.number(0.5)),
           z = graph.apply(Op::multiply, slope, half);
  const Id span =
      graph.apply(Op::select, z, graph.apply(Op::divide, graph.apply(Op::expm1, z), slope), half);
  return {graph.apply(Op::exp, z), graph.apply(Op::multiply, source, span), true};
}

void StepFormulas::choose_inputs(const unsigned int voltage) {
  // A look-up takes about as long as so many sums or products.
  constexpr unsigned int cost_of_input = 3;
  const auto species_in = graph.variables_in_nodes(graph.n_varying);
  std::vector<unsigned int> costs(graph.nodes.size(), 0);
  for (Id id = 0; id < costs.size(); ++id)
    if (const FormulaGraph::Node &node = graph.nodes[id];
        node.varies && node.operation != Op::variable) {
      const auto [a, b, c] = node.operands;
      const bool is_cheap =
          contains(std::array{Op::add, Op::subtract, Op::multiply}, node.operation);
      costs[id] =
          is_cheap ? std::min(1 + costs[a] + costs[b] + costs[c], cost_of_input) : cost_of_input;
    }
  std::vector<bool> is_needed(graph.nodes.size(), false);
  for (const Update &update : updates)
    is_needed[update.first] = is_needed[update.second] = true;
  for (Id id = costs.size(); id-- > 0;)
    if (is_needed[id] && species_in[id] == std::set<std::size_t>{voltage} &&
        costs[id] >= cost_of_input)
      inputs.push_back(id);
    else if (is_needed[id])
      for (const Id operand : graph.nodes[id].operands)
        is_needed[operand] = true;
}

FormulaProgram StepFormulas::program(const Layout &layout) const {
  FormulaGraph step(layout.n_rows);
  std::map<Id, Id> copies{{0, 0}};
  for (std::size_t k = 0; k < inputs.size(); ++k)
    copies[inputs[k]] = step.variable(layout.inputs + k);
  std::vector<Id> states;
  for (std::size_t i = 0; i < updates.size(); ++i)
    states.push_back(step.variable(layout.state + i));
  const std::function<Id(Id)> copy_of = [&](const Id id) {
    if (const auto found = copies.find(id); found != copies.end())
      return found->second;
    const FormulaGraph::Node &node = graph.nodes[id];
    const auto [a, b, c] = node.operands;
    const auto index = static_cast<std::size_t>(node.operation == Op::variable ? node.value : 0);
    const Id copy = node.operation != Op::variable
                        ? step.like(node, {copy_of(a), copy_of(b), copy_of(c)})
                    : node.varies ? states[index]
                                  : step.variable(layout.n_rows + index - graph.n_varying);
    return copies[id] = copy;
  };

  const auto half_step = [&](const Update &gate, const Id from) {
    return step.apply(Op::add, step.apply(Op::multiply, copy_of(gate.first), from),
                      copy_of(gate.second));
  };
  for (std::size_t i = 0; i < updates.size(); ++i)
    if (updates[i].is_exact)
      states[i] = half_step(updates[i], step.variable(layout.start + i));

  std::vector<Id> results;
  const auto start = [&] { return step.variable(layout.start + results.size()); };
  for (const Update &update : updates)
    results.push_back(update.is_exact
                          ? half_step(update, states[results.size()])
                          : stepped(start(), states[results.size()], copy_of(update.first),
                                    copy_of(update.second), copy_of(length), step));
  for (const auto &[species, time] : trails) {
    const Id share =
        step.apply(Op::expm1, step.apply(Op::multiply, copy_of(length), step.number(-1 / time)));
    const Id gap = step.apply(Op::subtract, start(), step.variable(layout.state + species));
    results.push_back(step.apply(Op::add, start(), step.apply(Op::multiply, gap, share)));
  }
  return {step, results};
}

} // namespace spirula
