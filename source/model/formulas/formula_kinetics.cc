#include "model/formulas/formula_kinetics.h"

#include "base/lists.h"
#include "base/row_arithmetic.h"

#include <algorithm>
#include <cmath>

namespace spirula {

namespace {

bool divides_by_state(const FormulaGraph &graph) {
  return std::any_of(graph.nodes.begin(), graph.nodes.end(), [&](const FormulaGraph::Node &node) {
    return node.operation == Operation::divide && graph.nodes[node.operands[1]].varies;
  });
}

/// Calls mend(row, point) for each entry that is not finite.
template <typename Mend>
void for_each_gap(const std::size_t n_rows, const std::size_t n_points,
                  const BatchedKinetics::Rows<double> rows, const Mend &mend) {
  for (std::size_t row = 0; row < n_rows; ++row)
    if (!std::isfinite(sum_of_squares(n_points, rows[row])))
      for (std::size_t point = 0; point < n_points; ++point)
        if (!std::isfinite(rows[row][point]))
          mend(row, point);
}

} // namespace

State sizes_from(State values) {
  // Where nothing gives a species' size, this one suits the usual units.
  constexpr double usual_size = 0.1;
  for (double &size : values)
    size = size != 0 ? std::abs(size) : usual_size;
  return values;
}

FormulaKinetics::FormulaKinetics(std::vector<std::string> names, std::vector<Constant> declared,
                                 GraphedFormulas formulas, State sizes)
    : formulas(std::move(formulas)), names(std::move(names)), declared(std::move(declared)),
      sizes(std::move(sizes)), values(this->formulas), derivatives(differentiated()),
      has_quotient(divides_by_state(this->formulas.graph)), one_state(this->names.size()),
      results(std::max(couplings.size(), this->names.size())) {}

FormulaKinetics FormulaKinetics::with_as_species(const std::vector<unsigned int> &varied) const {
  const std::size_t n = names.size();
  GraphedFormulas wide{FormulaGraph(n + varied.size()), {}};
  const auto variable_for = [&](const std::size_t index) {
    return index < n                     ? index
           : contains(varied, index - n) ? n + place_in(varied, index - n)
                                         : index + varied.size();
  };
  wide.results = wide.graph.rewrite(formulas, [&](const auto id, const auto &operands) {
    const FormulaGraph::Node &node = formulas.graph.nodes[id];
    return node.operation == Operation::variable
               ? wide.graph.variable(variable_for(std::lround(node.value)))
               : wide.graph.like(node, operands);
  });
  Names all_names = names;
  State all_sizes = sizes;
  for (const unsigned int k : varied) {
    wide.results.push_back(wide.graph.number(0));
    all_names.push_back(declared[k].name);
    all_sizes.push_back(declared[k].value);
  }
  return {all_names, declared, wide, sizes_from(all_sizes)};
}

FormulaProgram FormulaKinetics::differentiated() {
  FormulaGraph graph = formulas.graph;
  const auto species_in = graph.variables_in_nodes(graph.n_varying);
  std::vector<FormulaGraph::Id> slopes;
  for (unsigned int j = 0; j < graph.n_varying; ++j) {
    const std::vector<FormulaGraph::Id> column = graph.derivatives(formulas.results, j);
    for (unsigned int i = 0; i < column.size(); ++i)
      if (species_in[formulas.results[i]].count(j) > 0) {
        couplings.push_back({i, j});
        slopes.push_back(column[i]);
      }
  }
  return {graph, slopes};
}

BatchedKinetics::Rows<const double> FormulaKinetics::as_batch(const double *state) const {
  for (std::size_t i = 0; i < names.size(); ++i)
    std::fill_n(one_state.from(i), pack_size, state[i]);
  return {one_state.from(), pack_size};
}

void FormulaKinetics::rates(const double *state, const double *constants, double *rates) const {
  rates_of_batch(pack_size, as_batch(state), constants, {results.from(), pack_size});
  for (std::size_t i = 0; i < names.size(); ++i)
    rates[i] = *results.from(i);
}

void FormulaKinetics::jacobian(const double *state, const double *constants,
                               double *jacobian) const {
  const std::size_t n = names.size();
  jacobians_of_batch(pack_size, as_batch(state), constants, {results.from(), pack_size});
  std::fill_n(jacobian, n * n, 0.);
  for (std::size_t k = 0; k < couplings.size(); ++k)
    jacobian[couplings[k][0] * n + couplings[k][1]] = *results.from(k);
}

std::array<double, 3> FormulaKinetics::on_both_sides(const unsigned int rate,
                                                     const std::optional<unsigned int> species,
                                                     const Rows<const double> point,
                                                     const double *constants) const {
  constexpr double relative_shift = 1e-6;
  Packs sides(names.size()), rates(names.size());
  double shift = 0;
  for (unsigned int j = 0; j < names.size(); ++j) {
    std::fill_n(sides.from(j), pack_size, *point[j]);
    if (species.value_or(j) == j) {
      shift = relative_shift * (sizes[j] + std::abs(*point[j]));
      sides.from(j)[0] += shift;
      sides.from(j)[1] -= shift;
    }
  }
  values.run(pack_size, {sides.from(), pack_size}, constants, {rates.from(), pack_size});
  // At the edge of its domain, as a root's at 0, the formula is continued through the point.
  const double *found = rates.from(rate);
  return {std::isnan(found[0]) ? 2 * found[2] - found[1] : found[0],
          std::isnan(found[1]) ? 2 * found[2] - found[0] : found[1], shift};
}

void FormulaKinetics::rates_of_batch(const std::size_t n_points, const Rows<const double> states,
                                     const double *constants, const Rows<double> rates) const {
  values.run(n_points, states, constants, rates);
  if (!has_quotient)
    return;
  for_each_gap(names.size(), n_points, rates, [&](const std::size_t i, const std::size_t point) {
    // At a pole, the rate is no number but infinite. And a step that has failed needs no mending.
    if (!std::isnan(rates[i][point]) || !std::isfinite(states[i][point]))
      return;
    const auto sides = on_both_sides(i, {}, {states.first + point, states.stride}, constants);
    rates[i][point] = (sides[0] + sides[1]) / 2;
  });
}

void FormulaKinetics::jacobians_of_batch(const std::size_t n_points,
                                         const Rows<const double> states, const double *constants,
                                         const Rows<double> entries) const {
  derivatives.run(n_points, states, constants, entries);
  for_each_gap(
      couplings.size(), n_points, entries, [&](const std::size_t k, const std::size_t point) {
        const auto [above, below, shift] = on_both_sides(
            couplings[k][0], couplings[k][1], {states.first + point, states.stride}, constants);
        entries[k][point] = (above - below) / (2 * shift);
      });
}

} // namespace spirula
