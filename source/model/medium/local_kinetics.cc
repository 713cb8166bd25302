#include "model/medium/local_kinetics.h"

namespace spirula {

LocalKinetics::LocalKinetics(const Kinetics &kinetics, const BatchedKinetics &batched,
                             std::vector<unsigned int> given)
    : kinetics(kinetics), batched(batched), couplings(batched.jacobian_couplings()),
      varied(std::move(given)), state(kinetics.species().size()),
      values(kinetics.constants().size()), at_point(state.size() * state.size()) {
  if (const auto *typed = dynamic_cast<const FormulaKinetics *>(&kinetics);
      typed != nullptr && !varied.empty()) {
    widened.emplace(typed->with_as_species(varied));
    most_results = std::max(widened->jacobian_couplings().size(), state.size() + varied.size());
  }
}

void LocalKinetics::take_point(const std::size_t point, const Rows<const double> states,
                               const Rows<const double> local) {
  for (std::size_t i = 0; i < state.size(); ++i)
    state[i] = states[i][point];
  for (std::size_t k = 0; k < varied.size(); ++k)
    values[varied[k]] = local[k][point];
}

bool LocalKinetics::do_at_once(const BatchFunction function, const std::size_t n_results,
                               const std::size_t n_points, const Rows<const double> states,
                               const Rows<const double> local, const Rows<double> results) {
  bool is_uniform = true;
  for (std::size_t k = 0; k < varied.size() && is_uniform; ++k)
    is_uniform = std::equal(local[k] + 1, local[k] + n_points, local[k]);
  if (is_uniform) {
    take_point(0, states, local);
    (batched.*function)(n_points, states, values.data(), results);
  } else if (widened) {
    const std::size_t n_packs = packs_for(n_points), n_rows = state.size() + varied.size();
    if (wide_states.size() < n_rows * n_packs) {
      wide_states = Packs(n_rows * n_packs);
      wide_results = Packs(most_results * n_packs);
    }
    for (std::size_t i = 0; i < n_rows; ++i)
      std::copy_n(i < state.size() ? states[i] : local[i - state.size()], n_points,
                  wide_states.from(i * n_packs));
    ((*widened).*function)(n_points, {wide_states.from(), n_points}, values.data(),
                           {wide_results.from(), n_points});
    for (std::size_t i = 0; i < n_results; ++i)
      std::copy_n(wide_results.from(i * n_packs), n_points, results[i]);
  }
  return is_uniform || widened;
}

void LocalKinetics::rates(const std::size_t n_points, const Rows<const double> states,
                          const double *constants, const Rows<const double> local,
                          const Rows<double> rates) {
  std::copy_n(constants, values.size(), values.begin());
  if (do_at_once(&BatchedKinetics::rates_of_batch, state.size(), n_points, states, local, rates))
    return;
  for (std::size_t point = 0; point < n_points; ++point) {
    take_point(point, states, local);
    kinetics.rates(state.data(), values.data(), at_point.data());
    for (std::size_t i = 0; i < state.size(); ++i)
      rates[i][point] = at_point[i];
  }
}

void LocalKinetics::jacobians(const std::size_t n_points, const Rows<const double> states,
                              const double *constants, const Rows<const double> local,
                              const Rows<double> entries) {
  std::copy_n(constants, values.size(), values.begin());
  if (do_at_once(&BatchedKinetics::jacobians_of_batch, couplings.size(), n_points, states, local,
                 entries))
    return;
  for (std::size_t point = 0; point < n_points; ++point) {
    take_point(point, states, local);
    kinetics.jacobian(state.data(), values.data(), at_point.data());
    for (std::size_t k = 0; k < couplings.size(); ++k)
      entries[k][point] = at_point[couplings[k][0] * state.size() + couplings[k][1]];
  }
}

} // namespace spirula
