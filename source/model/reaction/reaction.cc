#include "model/reaction/reaction.h"

#include "base/row_arithmetic.h"
#include "model/formulas/formula_kinetics.h"

#include <numeric>

namespace spirula {

namespace {

/// What still bends there is a jump in a rate, or a species that snaps to its equilibrium.
constexpr int lowest_level = -4;

/// As Medium::rates has them.
GraphedFormulas rates_of(const Medium &medium, const Coefficients &coefficients) {
  GraphedFormulas rates = medium.formulas_for(coefficients)->formulas;
  FormulaGraph::Id &activation = rates.results[medium.activator];
  activation = rates.graph.apply(Operation::multiply, rates.graph.number(coefficients.excitability),
                                 activation);
  return rates;
}

StepFormulas formulas_for(const Medium &medium, const Coefficients &coefficients,
                          const Reaction::Setup &setup, const StepFormulas::Aim aim) {
  StepFormulas formulas = setup.knots
                              ? StepFormulas(rates_of(medium, coefficients), medium.first_diffusion,
                                             medium.activator, setup.is_stiff, aim)
                              : StepFormulas(setup.is_stiff);
  formulas.add_trail(medium.activator, setup.trail_time);
  return formulas;
}

} // namespace

Reaction::Reaction(const Medium &medium, Coefficients coefficients, Setup given)
    : medium(medium), coefficients(std::move(coefficients)), setup(std::move(given)),
      to_middle(formulas_for(medium, this->coefficients, setup, StepFormulas::Aim::middle)),
      to_end(formulas_for(medium, this->coefficients, setup, StepFormulas::Aim::end)),
      has_stiff_species(contains(setup.is_stiff, true)), n_rows(medium.n_species() + 1),
      middle(n_rows), end(2 * n_rows), inputs(3 * n_rows),
      work((inputs + packs_for(std::max(to_middle.n_inputs(), to_end.n_inputs())) * pack_size) *
           packs_at_once),
      jacobian(medium.couplings.size() * packs_at_once), bends(packs_at_once) {}

FunctionTable Reaction::make_table(const StepFormulas &formulas,
                                   const std::vector<double> &constants) const {
  // Round voltages are knots. There a rate may jump, and a quotient's two parts may both vanish.
  const double spacing = std::exp2(std::floor(std::log2(setup.knots->spacing)));
  const double first = spacing * std::floor(setup.knots->lowest / spacing);
  const std::size_t n_packs = packs_for(std::lround((setup.knots->highest - first) / spacing));
  const std::size_t n_knots = n_packs * pack_size, width = packs_for(formulas.n_inputs());
  FunctionTable table{first, spacing, n_knots, width, Packs(n_knots * width)};
  const FormulaProgram program = formulas.inputs_program();
  Packs voltages(n_packs), values(formulas.n_inputs() * n_packs);
  // So a knot has the mean of its two sides.
  for (const double side : {-1e-5, 1e-5}) {
    for (std::size_t k = 0; k < n_knots; ++k)
      voltages.from()[k] = first + spacing * (static_cast<double>(k) + side);
    // With the stride 0, this row stands for whichever species is the activator.
    program.run(n_knots, {voltages.from(), 0}, constants.data(), {values.from(), n_knots});
    for (std::size_t k = 0; k < n_knots; ++k)
      for (std::size_t input = 0; input < formulas.n_inputs(); ++input)
        table.values.from(k * width)[input] += values.from(input * n_packs)[k] / 2;
  }
  return table;
}

Reaction::Stage Reaction::make_stage(const StepFormulas &formulas, const std::size_t state,
                                     const double length) const {
  std::vector<double> constants = coefficients.constants;
  constants.resize(setup.knots ? medium.first_diffusion : 0);
  constants.push_back(length);
  return {state, constants, formulas.program({0, state, inputs, work.size() / packs_at_once}),
          setup.knots ? make_table(formulas, constants) : FunctionTable()};
}

void Reaction::perform(const Stage &stage, const std::size_t count, const std::size_t target) {
  const Medium::Rows<const double> state{row(stage.state), stride};
  if (setup.knots)
    stage.table.look_up(count, state[medium.activator], row(inputs), stride);
  else
    medium.rates(count, state, coefficients, {row(inputs), stride});
  if (!setup.knots && has_stiff_species) {
    medium.jacobians(count, state, coefficients, {jacobian.from(), stride});
    for (std::size_t k = 0; k < medium.couplings.size(); ++k)
      if (const auto [i, j] = medium.couplings[k]; i == j)
        std::copy_n(jacobian.from(k * packs_at_once), count, row(inputs + medium.n_species() + i));
  }
  stage.program.run(count, {row(0), stride}, stage.constants.data(), {row(target), stride});
  keep_in_bounds(target, count);
}

void Reaction::keep_in_bounds(const std::size_t state, const std::size_t count) {
  for (const Setup::Bounds &one : setup.bounds) {
    double *values = row(state + one.species);
    std::transform(values, values + count, values, [one](const double value) {
      return std::min(std::max(value, one.lowest), one.highest);
    });
  }
}

void Reaction::hold_overshoot(const std::size_t count) {
  for (const Setup::Bounds &one : setup.invariants) {
    double *values = row(end + one.species);
    std::transform(values, values + count, row(one.species), values,
                   [one](const double value, const double before) {
                     return std::min(std::max(value, std::min(before, one.lowest)),
                                     std::max(before, one.highest));
                   });
  }
}

void Reaction::restore_totals(const std::size_t count) {
  double *factors = bends.from();
  for (const ConservedSums::Sum &chain : setup.chains) {
    std::fill_n(factors, count, 0.);
    for (unsigned int i = 0; i < chain.weights.size(); ++i)
      set_to_sum(chain.weights[i] > 0 ? count : 0, factors,
                 {{1, factors}, {chain.weights[i], row(end + i)}});
    std::transform(factors, factors + count, factors,
                   [&](const double sum) { return chain.total / sum; });
    for (unsigned int i = 0; i < chain.weights.size(); ++i)
      set_to_sum(chain.weights[i] > 0 ? count : 0, row(end + i), {{1, factors, row(end + i)}});
  }
}

/// Their squares, as shares of what is allowed.
void Reaction::find_bends(const std::size_t count) {
  std::fill_n(bends.from(), count, 0.);
  for (unsigned int i = 0; i < medium.n_species(); ++i)
    if (!to_end.is_gate(i)) {
      double *bend = row(middle + i);
      set_to_sum(count, bend, {{1, row(i)}, {-2, bend}, {1, row(end + i)}});
      set_to_sum(count, bends.from(),
                 {{1, bends.from()}, {std::pow(setup.tolerance * setup.sizes[i], -2), bend, bend}});
    }
}

bool Reaction::advance(const Medium::Rows<double> rows, const std::vector<unsigned int> &packs,
                       const int level) {
  if (packs.empty())
    return true;
  if (const double step = setup.step * std::pow(ratio, level); stages.count(level) == 0)
    stages.emplace(
        level, std::array{make_stage(to_middle, 0, step / 2), make_stage(to_end, middle, step)});
  const auto &[first_half, whole] = stages.at(level);
  std::vector<unsigned int> rejected;
  for (std::size_t first = 0; first < packs.size(); first += packs_at_once) {
    const std::size_t n_packs = std::min(packs_at_once, packs.size() - first);
    gather_packs(n_rows, n_packs, &packs[first], rows.first, rows.stride, row(0), stride);
    keep_in_bounds(0, n_packs * pack_size);
    perform(first_half, n_packs * pack_size, middle);
    perform(whole, n_packs * pack_size, end);
    restore_totals(n_packs * pack_size);
    find_bends(n_packs * pack_size);
    hold_overshoot(n_packs * pack_size);
    std::array<unsigned int, packs_at_once> targets;
    for (std::size_t k = 0; k < n_packs; ++k) {
      const double bend = std::reduce(bends.from(k), bends.from(k + 1));
      const bool is_good = bend < (level > lowest_level ? pack_size : infinity);
      targets[k] = is_good ? packs[first + k] : no_pack;
      if (!is_good)
        rejected.push_back(packs[first + k]);
    }
    scatter_packs(n_rows, n_packs, targets.data(), row(end), stride, rows.first, rows.stride);
  }
  for (int k = 0; k < ratio && !rejected.empty(); ++k)
    if (level == lowest_level || !advance(rows, rejected, level - 1))
      return false;
  return true;
}

} // namespace spirula
