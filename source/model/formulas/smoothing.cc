#include "model/formulas/smoothing.h"

#include "model/formulas/blending.h"
#include "model/formulas/formula_program.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace spirula {

namespace {

using Id = FormulaGraph::Id;
using Op = Operation;

/// Finds the nodes that need smoothing, and the m of each.
class Inspector {
public:
  Inspector(const GraphedFormulas &formulas, const std::vector<double> &constants,
            const TimeSeries &history)
      : graph(formulas.graph), constants(constants), states(history.samples(n_samples)),
        rates(graph, formulas.results, constants), rates_unperturbed(rates.at(states)) {
    // A coarse mesh overshoots by less than this share of a species' range.
    constexpr double overshoot = 0.25;
    for (unsigned int i = 0; i < states[0].size(); ++i)
      for (const double sign : {-1, 1})
        for (State state : states) {
          state[i] += sign * overshoot * history.span(i);
          strays.push_back(state);
        }
  }

  /// For a comparison across which a rate jumps.
  std::optional<double> step_width(const FormulaGraph::Node &comparison) {
    const Id difference = graph.apply(Op::subtract, comparison.operands[1], comparison.operands[0]);
    const NodeValues gap(graph, {difference}, constants);
    const std::vector<double> gaps = gap.at(states)[0];
    const auto [low, high] = std::minmax_element(gaps.begin(), gaps.end());
    for (std::size_t k = 1; k < gaps.size(); ++k)
      if (gaps[k - 1] * gaps[k] < 0 && jumps_between(states[k - 1], states[k], gap))
        return std::min(-*low, *high) / 2;
    return std::nullopt;
  }

  /// For an argument that must keep its sign, which the result has.
  std::optional<double> floor(const Id argument, const bool may_be_negative) const {
    const NodeValues values(graph, {argument}, constants);
    const std::vector<double> seen = values.at(states)[0], near = values.at(strays)[0];
    const auto [low, high] = std::minmax_element(seen.begin(), seen.end());
    if (*low >= 0 && *std::min_element(near.begin(), near.end()) < 0)
      return *low;
    if (may_be_negative && *high < 0 && *std::max_element(near.begin(), near.end()) > 0)
      return *high;
    return std::nullopt;
  }

private:
  static constexpr unsigned int n_samples = 200;

  bool jumps_between(const State &first, const State &second, const NodeValues &gap) const {
    // Published rates that are meant to join do so to a few digits only, and do no harm.
    constexpr double least_relative_jump = 1e-4;
    constexpr unsigned int n_bisections = 36;
    const TimeSeries line{{0, 1}, {first, second}};
    const bool starts_below = gap.at({first})[0][0] < 0;
    double before = 0, after = 1;
    for (unsigned int k = 0; k < n_bisections; ++k) {
      const double middle = (before + after) / 2;
      ((gap.at({line.at(middle)})[0][0] < 0) == starts_below ? before : after) = middle;
    }
    const double margin = after - before;
    const auto sides = rates.at({line.at(before - margin), line.at(after + margin)});
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const auto [low, high] =
          std::minmax_element(rates_unperturbed[i].begin(), rates_unperturbed[i].end());
      if (std::abs(sides[i][1] - sides[i][0]) > least_relative_jump * (*high - *low) &&
          *high > *low)
        return true;
    }
    return false;
  }

  FormulaGraph graph;
  const std::vector<double> &constants;
  std::vector<State> states, strays;
  NodeValues rates;
  std::vector<std::vector<double>> rates_unperturbed;
};

/// Copies a graph, node by node, with floors under its poles, and makes a share for each step.
class Smoother {
public:
  Smoother(const GraphedFormulas &formulas, const std::size_t n_constants, Inspector &inspector)
      : graph(formulas.graph.n_varying), old(formulas.graph), inspector(inspector),
        amount(graph.variable(old.n_varying + n_constants)), one(graph.number(1)) {
    results = graph.rewrite(formulas, [this](const Id id, const FormulaGraph::Operands &operands) {
      return copy_of(old.nodes[id], operands);
    });
  }

  FormulaGraph graph;
  std::vector<Id> results;
  std::map<Id, Id> shares;
  std::set<Id> floors, step_arguments;

private:
  Id plus(const Id a, const Id b) { return graph.apply(Op::add, a, b); }
  Id minus(const Id a, const Id b) { return graph.apply(Op::subtract, a, b); }
  Id times(const Id a, const Id b) { return graph.apply(Op::multiply, a, b); }
  Id scaled(const double factor, const Id a) { return times(graph.number(factor), a); }
  Id if_less(const Id a, const Id b, const Id yes, const Id no) {
    return graph.apply(Op::select, graph.apply(Op::less, a, b), yes, no);
  }

  /// From 0 at x = -1 to 1 at x = 1, with two continuous derivatives.
  Id smooth_step_of(const Id unbounded) {
    step_arguments.insert(unbounded);
    const Id lowest = graph.number(-1);
    const Id x = if_less(unbounded, lowest, lowest, if_less(one, unbounded, one, unbounded));
    const Id square = times(x, x);
    const Id even = plus(graph.number(15. / 16),
                         times(square, plus(graph.number(-5. / 8), scaled(3. / 16, square))));
    return plus(graph.number(0.5), times(x, even));
  }

  Id floored(const Id d, const Id old_argument, const bool may_be_negative) {
    const std::optional<double> least = old.nodes[old_argument].varies
                                            ? inspector.floor(old_argument, may_be_negative)
                                            : std::nullopt;
    if (!least || (*least == 0 && may_be_negative))
      return d;
    floors.insert(old_argument);
    const Id floor = scaled(*least, amount);
    const Id beyond = graph.apply(Op::divide, times(floor, floor), minus(plus(floor, floor), d));
    return *least < 0 ? if_less(floor, d, beyond, d) : if_less(d, floor, beyond, d);
  }

  Id copy_of(const FormulaGraph::Node &node, FormulaGraph::Operands operands) {
    switch (node.operation) {
    case Op::less:
    case Op::less_or_equal:
      if (const auto width = node.varies ? inspector.step_width(node) : std::nullopt)
        shares[graph.like(node, operands)] = smooth_step_of(
            graph.apply(Op::divide, minus(operands[1], operands[0]), scaled(*width, amount)));
      break;
    case Op::divide:
      if (!node.has_no_pole)
        operands[1] = floored(operands[1], node.operands[1], /*may_be_negative=*/true);
      break;
    case Op::log:
    case Op::sqrt:
    case Op::power:
      operands[0] = floored(operands[0], node.operands[0], /*may_be_negative=*/false);
      break;
    default:
      break;
    }
    return graph.like(node, operands);
  }

  const FormulaGraph &old;
  Inspector &inspector;
  const Id amount, one;
};

GraphedFormulas with_roots_continued(const GraphedFormulas &formulas,
                                     const std::set<Id> &may_change_sign) {
  GraphedFormulas continued{FormulaGraph(formulas.graph.n_varying), {}};
  FormulaGraph &graph = continued.graph;
  continued.results =
      graph.rewrite(formulas, [&](const Id id, const FormulaGraph::Operands &operands) {
        const FormulaGraph::Node &node = formulas.graph.nodes[id];
        const Id copy = graph.like(node, operands);
        if ((node.operation != Op::sqrt && node.operation != Op::power) ||
            may_change_sign.count(node.operands[0]) == 0)
          return copy;
        const Id has_none =
            graph.both(graph.compared(operands[0], "<", 0), graph.compared(copy, "!=", copy));
        return graph.apply(Op::select, has_none, 0, copy);
      });
  return continued;
}

} // namespace

std::string SmoothedKinetics::describe(const double amount) const {
  const auto counted = [](const unsigned int count, const char *one, const char *several) {
    return fmt::format("{} {}", count, count == 1 ? one : several);
  };
  std::vector<std::string> parts;
  if (n_steps > 0)
    parts.push_back(fmt::format("{} smoothed over {:.2g}% of the wave's reach to either side",
                                counted(n_steps, "step", "steps"), 100 * amount / 2));
  if (n_floors > 0)
    parts.push_back(fmt::format(
        "{} guarded below {:.2g}% of the least argument in a plane wave",
        counted(n_floors, "pole, logarithm or root", "poles, logarithms or roots"), 100 * amount));
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::shared_ptr<const SmoothedKinetics> smooth(const FormulaKinetics &kinetics,
                                               const std::vector<double> &constants,
                                               const TimeSeries &history) {
  std::vector<Constant> declared = kinetics.constants();
  Inspector inspector(kinetics.formulas, constants, history);
  const Smoother smoother(kinetics.formulas, declared.size(), inspector);
  if (smoother.shares.empty() && smoother.floors.empty())
    return nullptr;

  GraphedFormulas formulas{smoother.graph, {}};
  Blender blender(formulas.graph, smoother.shares);
  State sizes;
  for (const Id result : smoother.results) {
    formulas.results.push_back(blender.blended(result));
    sizes.push_back(history.span(sizes.size()));
  }
  const auto unsmoothed = std::make_shared<FormulaKinetics>(
      kinetics.species(), declared, with_roots_continued(kinetics.formulas, smoother.floors),
      sizes);
  declared.push_back({"taming", SmoothedKinetics::first_amount, ""});
  return std::make_shared<SmoothedKinetics>(SmoothedKinetics{
      std::make_shared<FormulaKinetics>(kinetics.species(), declared, formulas, sizes), unsmoothed,
      smoother.shares.empty() ? nullptr
                              : std::make_shared<FormulaProgram>(
                                    smoother.graph, std::vector(smoother.step_arguments.begin(),
                                                                smoother.step_arguments.end())),
      static_cast<unsigned int>(smoother.step_arguments.size()),
      static_cast<unsigned int>(smoother.floors.size())});
}

} // namespace spirula
