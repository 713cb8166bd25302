#include "discretization/cable/cable.h"

#include <spirula/base/errors.h>

#include "base/row_arithmetic.h"

namespace spirula {

namespace {

// With these, the speeds and durations of nine cell models were off by at most 0.6 of the accuracy.

/// Higher ones are no cheaper, since most cells lie where nothing happens.
constexpr unsigned int cable_degree = 4;
/// A speed's error goes nearly with the square of the roughness.
double roughness_for(const double accuracy) {
  return 0.15 * std::pow(accuracy, 0.6);
}
/// A step's error as a share of the accuracy. In a species that does not diffuse, it stays at one
/// node and is of either sign, mostly where a gate's rate jumps.
constexpr double step_share = 0.3, local_step_share = 9;
/// Of a front's time.
constexpr double least_step_share = 1e-4;

State of_some(const std::vector<unsigned int> &species, const State &state) {
  State part;
  for (const unsigned int i : species)
    part.push_back(state[i]);
  return part;
}

} // namespace

Cable::Cable(const Medium &medium, const Coefficients &coefficients, const Setup &setup,
             const double accuracy)
    : element(1, cable_degree), mesh(element, setup.length), system(medium, coefficients, mesh),
      fields(medium.n_species() * mesh.stride() / pack_size), sizes(setup.sizes),
      roughness(element, of_some(system.diffusing, sizes)), accuracy(accuracy),
      front_time(setup.front_time), least_step(least_step_share * front_time),
      least_cell(cable_degree * std::sqrt(system.diffusion.linfty_norm() * least_step)),
      step(least_step) {
  for (std::size_t i = 0; i < sizes.size(); ++i)
    std::fill_n(fields.from() + i * mesh.stride(), mesh.stride(), setup.initial_state[i]);
}

State Cable::at(const double x, const std::size_t n_species) const {
  State state(n_species);
  mesh.sample(fields, x, n_species, state.data());
  return state;
}

bool Cable::passes(const unsigned int species, const double value, const int sign) const {
  const double *row = fields.from() + species * mesh.stride();
  return std::any_of(row, row + mesh.n_nodes(),
                     [&](const double own) { return sign * (own - value) > 0; });
}

void Cable::adapt_to(const std::vector<CableMesh::Demand> &demands) {
  const CableMesh wanted = mesh.adapted(demands);
  if (wanted == mesh)
    return;
  std::vector<bool> is_bounded(sizes.size(), true);
  for (const unsigned int i : system.diffusing)
    is_bounded[i] = false;
  fields = wanted.transferred(mesh, fields, is_bounded);
  mesh = wanted;
}

/// A species that does not diffuse is exact at its nodes, however rough it is between them.
std::vector<CableMesh::Demand> Cable::demands_of_fields() const {
  // The front may move on by so many of its cells before they grow.
  constexpr double margin_in_cells = 0.25;
  std::vector<CableMesh::Demand> demands;
  Matrix values(system.diffusing.size(), element.n_nodes());
  for (std::size_t cell = 0; cell < mesh.n_cells(); ++cell) {
    for (std::size_t k = 0; k < values.m(); ++k)
      std::copy_n(fields.from() + system.diffusing[k] * mesh.stride() + cell * element.degree,
                  values.n(), &values(k, 0));
    // Roughness goes with the power p of a cell's size.
    const double own = mesh.size_of(cell),
                 size = std::max(own * std::pow(roughness_for(accuracy) / roughness(values),
                                                1. / element.degree),
                                 least_cell);
    const double margin = margin_in_cells * std::min(size, own);
    demands.push_back({mesh.start_of(cell) - margin, mesh.start_of(cell) + own + margin, size});
  }
  return demands;
}

void Cable::stimulate(const unsigned int species, const double value, const int sign,
                      const double reach) {
  // The edge is smooth, and lies in cells that resolve it.
  const double width = reach / 40;
  std::vector<CableMesh::Demand> demands = demands_of_fields();
  demands.push_back({reach - 8 * width, reach + 8 * width, 4 * width});
  adapt_to(demands);
  double *row = fields.from() + species * mesh.stride();
  for (std::size_t k = 0; k < mesh.n_nodes(); ++k)
    row[k] +=
        sign * std::max(sign * (value - row[k]), 0.) * smooth_step((mesh.node(k) - reach) / width);
  step = least_step;
}

double Cable::excess_of_error() const {
  // An error that dies away within so many front times does less harm, in proportion.
  constexpr double front_times_to_matter = 3;
  double largest = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const double *values = method.result().from() + i * mesh.stride(),
                 *errors = method.error().from() + i * mesh.stride();
    if (!std::isfinite(sum_of_squares(mesh.stride(), values)))
      return infinity;
    const bool diffuses = contains(system.diffusing, i);
    const double *slopes = system.own_slopes(i);
    const auto [low, high] = std::minmax_element(values, values + mesh.n_nodes());
    const double local_size = std::max({sizes[i], -*low, *high});
    for (std::size_t k = 0; k < mesh.n_nodes(); ++k) {
      const double decay = slopes != nullptr ? std::max(-slopes[k], 0.) : 0;
      // A concentration that errs to below 0 may come to a pole of its buffer.
      const bool changes_sign = values[k] * fields.from()[i * mesh.stride() + k] < 0;
      const double allowed =
          diffuses || changes_sign
              ? step_share * sizes[i]
              : local_step_share * local_size * (1 + front_times_to_matter * front_time * decay);
      largest = std::max(largest, std::abs(errors[k]) / allowed);
    }
  }
  return largest / accuracy;
}

void Cable::advance(const double stop) {
  constexpr double safety = 0.85, least_factor = 0.2, largest_factor = 3, hopeless_share = 1e-6;
  for (bool is_retry = false; step > hopeless_share * least_step; is_retry = true) {
    const double length = (stop - time) / std::ceil((stop - time) / step);
    const double excess = method.step(system, fields, length) ? excess_of_error() : infinity;
    const double factor = std::clamp(safety * std::pow(excess, -1 / Rosenbrock::order),
                                     least_factor, is_retry ? 1 : largest_factor);
    step = std::isfinite(excess) ? std::max(factor * length, least_step) : factor * length;
    if (excess <= 1 || (length <= least_step && std::isfinite(excess))) {
      time = length == stop - time ? stop : time + length;
      fields = method.result();
      return adapt_to(demands_of_fields());
    }
  }
  throw NoResult(fmt::format("No time step succeeds at t = {:.5g}: the kinetics blow up, or are "
                             "not defined, at a state that the cable has reached.",
                             time));
}

} // namespace spirula
