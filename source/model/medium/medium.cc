#include "model/medium/medium.h"

#include "base/row_arithmetic.h"
#include "model/formulas/smoothing.h"
#include "model/medium/heterogeneity.h"
#include "model/medium/local_kinetics.h"

#include <numeric>

namespace spirula {

namespace {

/// For kinetics that know one point at a time only, as do plugins built with version 0.1.
class PointByPoint : public BatchedKinetics {
public:
  explicit PointByPoint(const std::shared_ptr<const Kinetics> &kinetics)
      : kinetics(kinetics), n_species(kinetics->species().size()) {}

  std::vector<Coupling> jacobian_couplings() const override { return every_coupling_of(n_species); }

  void rates_of_batch(const std::size_t n_points, const Rows<const double> states,
                      const double *constants, const Rows<double> rates) const override {
    call(&Kinetics::rates, n_species, n_points, states, constants, rates);
  }

  void jacobians_of_batch(const std::size_t n_points, const Rows<const double> states,
                          const double *constants, const Rows<double> entries) const override {
    call(&Kinetics::jacobian, n_species * n_species, n_points, states, constants, entries);
  }

private:
  void call(decltype(&Kinetics::rates) function, const std::size_t n_results,
            const std::size_t n_points, const Rows<const double> states, const double *constants,
            const Rows<double> results) const {
    std::vector<double> state(n_species), result(n_results);
    for (std::size_t k = 0; k < n_points; ++k) {
      for (std::size_t i = 0; i < n_species; ++i)
        state[i] = states[i][k];
      ((*kinetics).*function)(state.data(), constants, result.data());
      for (std::size_t i = 0; i < n_results; ++i)
        results[i][k] = result[i];
    }
  }

  std::shared_ptr<const Kinetics> kinetics;
  unsigned int n_species;
};

void shift(double *row, const std::size_t n_points, const double amount) {
  std::transform(row, row + n_points, row, [amount](const double x) { return x + amount; });
}

void excite(double *row, const std::size_t n_points, const Coefficients &coefficients) {
  if (const double factor = coefficients.excitability; factor != 1)
    std::transform(row, row + n_points, row, [factor](const double x) { return factor * x; });
}

} // namespace

Medium::Medium(const std::shared_ptr<const Kinetics> &kinetics, const Matrix &usual_diffusion)
    : kinetics(kinetics), constants(kinetics->constants()), first_diffusion(constants.size()),
      batched(std::dynamic_pointer_cast<const BatchedKinetics>(kinetics)),
      species_count(usual_diffusion.m()) {
  const std::vector<std::string> names = kinetics->species();
  // A coefficient that is zero takes its scale from the first that is not.
  double first_positive = 0;
  for (unsigned int i = species_count; i-- > 0;)
    first_positive = usual_diffusion(i, i) > 0 ? usual_diffusion(i, i) : first_positive;
  for (unsigned int i = 0; i < species_count; ++i) {
    constants.push_back({"D_" + names[i], first_positive, ""});
    diffusion_entries.push_back({i, i});
  }
  for (unsigned int i = 0; i < species_count; ++i)
    for (unsigned int j = 0; j < species_count; ++j)
      if (i != j && usual_diffusion(i, j) != 0) {
        constants.push_back({"D_" + names[i] + "_" + names[j], usual_diffusion(i, j), ""});
        diffusion_entries.push_back({i, j});
      }
  if (!batched)
    batched = std::make_shared<PointByPoint>(kinetics);
  couplings = batched->jacobian_couplings();
  n_own_couplings = couplings.size();
  unsigned int n_diffusing = 0;
  for (unsigned int i = species_count; i-- > 0;)
    if (usual_diffusion(i, i) > 0) {
      activator = i;
      ++n_diffusing;
    }
  is_activator_certain = n_diffusing == 1;
}

void Medium::hold(const ConservedSums &sums, const Coefficients &coefficients) {
  for (const ConservedSums::Sum &sum : sums.with(coefficients)) {
    conserved = std::make_shared<ConservedSums>(sums);
    for (unsigned int j = 0; j < species_count; ++j)
      if (const BatchedKinetics::Coupling entry{sum.species, j}; !contains(couplings, entry))
        couplings.push_back(entry);
  }
}

const std::vector<ConservedSums::Sum> &Medium::held_sums(const Coefficients &coefficients) const {
  static const std::vector<ConservedSums::Sum> none;
  if (!conserved || !coefficients.holds_sums)
    return none;
  return coefficients.contrast == 0 ? conserved->with(coefficients)
                                    : conserved->with(uniform(coefficients));
}

const double *Medium::values_of(const Coefficients &coefficients) const {
  if (coefficients.contrast == 0)
    return coefficients.constants.data();
  heterogeneity->find_uniform(coefficients, uniform_constants);
  return uniform_constants.data();
}

Coefficients Medium::uniform(Coefficients coefficients) const {
  const double *values = values_of(coefficients);
  coefficients.constants = std::vector(values, values + coefficients.constants.size());
  coefficients.contrast = 0;
  return coefficients;
}

Tip Medium::tip(const Coefficients &coefficients) const {
  if (chosen_tip)
    return *chosen_tip;
  const std::array<double, 2> levels = kinetics->tip(values_of(coefficients));
  const auto [first, second] = tip_species;
  return activator == second ? Tip{{second, first}, {levels[1], levels[0]}}
                             : Tip{tip_species, levels};
}

Matrix Medium::diffusion(const Coefficients &coefficients) const {
  const double *entries = values_of(coefficients) + first_diffusion;
  Matrix matrix(species_count);
  for (std::size_t k = 0; k < diffusion_entries.size(); ++k)
    matrix(diffusion_entries[k][0], diffusion_entries[k][1]) = entries[k];
  return matrix;
}

double Medium::diffusivity(const Coefficients &coefficients, const unsigned int species) const {
  double sum = values_of(coefficients)[first_diffusion + species];
  if (diffusion_entries.size() == species_count)
    return sum;
  const Matrix matrix = diffusion(coefficients);
  for (unsigned int j = 0; j < species_count; ++j)
    sum += j == species ? 0 : std::sqrt(std::abs(matrix(species, j) * matrix(j, species)));
  return sum;
}

bool Medium::diffuses(const Coefficients &coefficients, const unsigned int species) const {
  const double *entries = values_of(coefficients) + first_diffusion;
  for (std::size_t k = species_count; k < diffusion_entries.size(); ++k)
    if (diffusion_entries[k][0] == species && entries[k] != 0)
      return true;
  return entries[species] > 0;
}

bool Medium::may_vanish(const unsigned int constant) const {
  return constant >= first_diffusion && constant < first_diffusion + species_count &&
         !must_be_positive(constant);
}

bool Medium::must_be_positive(const unsigned int constant) const {
  const bool has_cross_diffusion = diffusion_entries.size() > species_count;
  return constants[constant].must_be_positive ||
         (constant == first_diffusion + activator && !has_cross_diffusion && is_activator_certain);
}

bool Medium::admits(const unsigned int constant, const double value) const {
  return must_be_positive(constant) ? value > 0 : !may_vanish(constant) || value >= 0;
}

bool Medium::admits(const Coefficients &coefficients) const {
  for (unsigned int k = 0; k < constants.size(); ++k)
    if (!admits(k, coefficients.constants[k]))
      return false;
  return true;
}

const FormulaKinetics *Medium::formulas_for(const Coefficients &coefficients) const {
  if (!smoothed)
    return dynamic_cast<const FormulaKinetics *>(kinetics.get());
  return (coefficients.smoothing != 0 ? smoothed->kinetics : smoothed->unsmoothed).get();
}

std::pair<const Kinetics &, const double *>
Medium::kinetics_for(const Coefficients &coefficients) const {
  const double *values = values_of(coefficients);
  if (!smoothed)
    return {*kinetics, values};
  smoothed_constants.assign(values, values + first_diffusion);
  smoothed_constants.push_back(coefficients.smoothing);
  return {*formulas_for(coefficients), smoothed_constants.data()};
}

const BatchedKinetics &Medium::batches_for(const Coefficients &coefficients) const {
  return smoothed ? *formulas_for(coefficients) : *batched;
}

LocalKinetics &Medium::local_kinetics_for(const Coefficients &coefficients) const {
  const Kinetics &source = kinetics_for(coefficients).first;
  std::shared_ptr<LocalKinetics> &made =
      local_kinetics[smoothed && coefficients.smoothing != 0 ? 1 : 0];
  if (!made) {
    const std::vector<unsigned int> &all = heterogeneity->varied;
    made = std::make_shared<LocalKinetics>(
        source, batches_for(coefficients),
        std::vector(all.begin(), std::lower_bound(all.begin(), all.end(), first_diffusion)));
  }
  return *made;
}

void Medium::rates(const double *state, const Coefficients &coefficients, double *rates) const {
  const auto [source, values] = kinetics_for(coefficients);
  source.rates(state, values, rates);
  rates[activator] *= coefficients.excitability;
  for (const auto &[species, weights, total, rate] : held_sums(coefficients))
    rates[species] -= rate * std::inner_product(weights.begin(), weights.end(), state, -total);
}

void Medium::jacobian(const double *state, const Coefficients &coefficients,
                      double *jacobian) const {
  const auto [source, values] = kinetics_for(coefficients);
  source.jacobian(state, values, jacobian);
  excite(jacobian + activator * species_count, species_count, coefficients);
  for (const ConservedSums::Sum &sum : held_sums(coefficients))
    for (unsigned int j = 0; j < species_count; ++j)
      jacobian[sum.species * species_count + j] -= sum.rate * sum.weights[j];
}

void Medium::rates(const std::size_t n_points, const Rows<const double> states,
                   const Coefficients &coefficients, const Rows<double> rates,
                   const Rows<const double> local) const {
  const double *values = kinetics_for(coefficients).second;
  if (local.first != nullptr)
    local_kinetics_for(coefficients).rates(n_points, states, values, local, rates);
  else
    batches_for(coefficients).rates_of_batch(n_points, states, values, rates);
  excite(rates[activator], n_points, coefficients);
  for (const auto &[species, weights, total, rate] : held_sums(coefficients)) {
    shift(rates[species], n_points, rate * total);
    for (unsigned int j = 0; j < species_count; ++j)
      set_to_sum(n_points, rates[species], {{1, rates[species]}, {-rate * weights[j], states[j]}});
  }
}

void Medium::jacobians(const std::size_t n_points, const Rows<const double> states,
                       const Coefficients &coefficients, const Rows<double> entries,
                       const Rows<const double> local) const {
  const double *values = kinetics_for(coefficients).second;
  if (local.first != nullptr)
    local_kinetics_for(coefficients).jacobians(n_points, states, values, local, entries);
  else
    batches_for(coefficients).jacobians_of_batch(n_points, states, values, entries);
  for (std::size_t k = 0; k < couplings.size(); ++k) {
    const auto [i, j] = couplings[k];
    if (k >= n_own_couplings)
      std::fill_n(entries[k], n_points, 0.);
    if (i == activator)
      excite(entries[k], n_points, coefficients);
    for (const ConservedSums::Sum &sum : held_sums(coefficients))
      if (i == sum.species)
        shift(entries[k], n_points, -sum.rate * sum.weights[j]);
  }
}

} // namespace spirula
