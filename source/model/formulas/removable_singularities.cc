#include "model/formulas/removable_singularities.h"

#include "model/formulas/formula_program.h"

#include <boost/math/special_functions/sign.hpp>
#include <boost/math/tools/roots.hpp>

#include <optional>

namespace spirula {

namespace {

using Id = FormulaGraph::Id;
using Op = Operation;

/// Formulas have no known units, so values and distances are tried from 2^-this to 2^this.
constexpr int widest_exponent = 100;

/// One node's values as one species varies.
struct Profile {
  std::vector<double> at(const std::vector<double> &values) const {
    std::vector<State> states(values.size(), usual);
    for (std::size_t k = 0; k < values.size(); ++k)
      states[k][species] = values[k];
    return node.at(states)[0];
  }

  NodeValues node;
  std::size_t species;
  const State &usual;
};

/// Those next to 0 first.
std::vector<double> zeros_of(const Profile &denominator) {
  // A periodic function has no end of them.
  constexpr std::size_t most_zeros = 4;
  std::vector<double> zeros, rungs;
  for (int exponent = -widest_exponent; exponent <= widest_exponent; ++exponent)
    rungs.insert(rungs.end(), {std::ldexp(1, exponent), std::ldexp(-1, exponent)});
  // Boost multiplies the values, which may be so small that this gives 0.
  const auto sign_at = [&](const double x) { return boost::math::sign(denominator.at({x})[0]); };
  if (sign_at(0) == 0)
    zeros.push_back(0);
  const std::vector<double> values = denominator.at(rungs);
  for (std::size_t k = 2; k < rungs.size() && zeros.size() < most_zeros; ++k)
    if (const double inner = values[k - 2];
        (inner < 0 && values[k] >= 0) || (inner > 0 && values[k] <= 0)) {
      const auto [low, high] = std::minmax(rungs[k - 2], rungs[k]);
      zeros.push_back(boost::math::tools::bisect(sign_at, low, high,
                                                 boost::math::tools::eps_tolerance<double>())
                          .first);
    }
  return zeros;
}

/// Outwards from a zero, the quotient is noise, then a power of the distance, and then curved. The
/// chord reaches to where it starts to curve. Nothing if the zero is a jump, or a pole, whose
/// power is negative. Far from those it may follow another, until it overflows.
std::optional<double> reach_of_chord(const Profile &quotient, const double zero) {
  constexpr double allowed_miss = 1e-5;
  // Noise does not keep to a power over so many doublings.
  constexpr int least_run = 6;
  std::optional<double> reach;
  int run = 0;
  bool is_bounded = false;
  for (int exponent = -widest_exponent; exponent <= widest_exponent; ++exponent) {
    const double h = std::ldexp(1, exponent);
    const std::vector<double> q = quotient.at({zero + h, zero + 2 * h, zero - h});
    const double power = std::round(std::log2(q[1] / q[0]));
    const bool follows_power = zero + h != zero &&
                               std::abs(q[1] / q[0] / std::exp2(power) - 1) < allowed_miss &&
                               std::abs(q[2] / q[0] * std::pow(-1, power) - 1) < allowed_miss;
    if (!follows_power && run >= least_run)
      return is_bounded && are_finite(q) ? reach : std::nullopt;
    is_bounded = power >= 0;
    run = follows_power ? run + 1 : 0;
    reach = h;
  }
  return std::nullopt;
}

/// The quotient's chord where x is between the two values.
Id with_chord(FormulaGraph &graph, const Id quotient, const Id x, const double low,
              const double high, const Id elsewhere) {
  const Id left = graph.with_replaced(quotient, x, graph.number(low));
  const Id right = graph.with_replaced(quotient, x, graph.number(high));
  const Id slope =
      graph.apply(Op::divide, graph.apply(Op::subtract, right, left), graph.number(high - low));
  const Id offset = graph.apply(Op::subtract, x, graph.number(low));
  const Id chord = graph.apply(Op::add, left, graph.apply(Op::multiply, slope, offset));
  const Id is_within = graph.apply(Op::multiply, graph.apply(Op::less, graph.number(low), x),
                                   graph.apply(Op::less, x, graph.number(high)));
  return graph.apply(Op::select, is_within, chord, elsewhere);
}

} // namespace

GraphedFormulas without_removable_singularities(const GraphedFormulas &formulas,
                                                const std::vector<double> &constants,
                                                const State &usual) {
  const FormulaGraph &old = formulas.graph;
  const auto species_in = old.variables_in_nodes(old.n_varying);
  GraphedFormulas bridged{FormulaGraph(old.n_varying), {}};
  FormulaGraph &graph = bridged.graph;
  bridged.results = graph.rewrite(formulas, [&](const Id id, const auto &operands) {
    FormulaGraph::Node node = old.nodes[id];
    const Id denominator = node.operands[1];
    if (node.operation != Op::divide || species_in[denominator].size() != 1)
      return graph.like(node, operands);
    const std::size_t species = *species_in[denominator].begin();
    std::vector<std::pair<double, double>> gaps;
    for (const double zero : zeros_of({{old, {denominator}, constants}, species, usual}))
      if (const auto reach = reach_of_chord({{old, {id}, constants}, species, usual}, zero))
        gaps.emplace_back(zero - *reach, zero + *reach);
    node.has_no_pole = !gaps.empty();
    const Id plain = graph.like(node, operands);
    Id copy = plain;
    for (const auto &[low, high] : gaps)
      copy = with_chord(graph, plain, graph.variable(species), low, high, copy);
    return copy;
  });
  return bridged;
}

} // namespace spirula
