#include "discretization/cable/cable_system.h"

#include "base/row_arithmetic.h"

#include <deal.II/base/quadrature_lib.h>

namespace spirula {

namespace {

std::vector<unsigned int> species_in(const Matrix &diffusion) {
  std::set<unsigned int> found;
  for (unsigned int i = 0; i < diffusion.m(); ++i)
    for (unsigned int j = 0; j < diffusion.n(); ++j)
      if (diffusion(i, j) != 0)
        found.insert({i, j});
  return {found.begin(), found.end()};
}

} // namespace

CableSystem::CableSystem(const Medium &medium, const Coefficients &coefficients,
                         const CableMesh &mesh)
    : diffusion(medium.diffusion(coefficients)), diffusing(species_in(diffusion)), medium(medium),
      coefficients(coefficients), mesh(mesh),
      weights(dealii::QGaussLobatto<1>(mesh.element->degree + 1).get_weights()),
      stiffness(weights.size()), at_nodes(medium.n_species(), medium.couplings, diffusing) {
  const Matrix slopes = mesh.element->nodal_differentiation();
  for (std::size_t i = 0; i < weights.size(); ++i)
    for (std::size_t j = 0; j < weights.size(); ++j)
      for (std::size_t q = 0; q < weights.size(); ++q)
        stiffness(i, j) += weights[q] * slopes(q, i) * slopes(q, j);
}

template <typename Visitor>
void CableSystem::for_each_stiffness(const Visitor &visit) const {
  const std::size_t degree = mesh.element->degree;
  for (std::size_t cell = 0; cell < mesh.n_cells(); ++cell)
    for (std::size_t i = 0; i <= degree; ++i) {
      const double size = mesh.size_of(cell);
      const double neighbour = i == 0 && cell > 0                         ? mesh.size_of(cell - 1)
                               : i == degree && cell + 1 < mesh.n_cells() ? mesh.size_of(cell + 1)
                                                                          : 0;
      const double factor = 1 / (size * weights[i] * (size + neighbour));
      for (std::size_t j = 0; j <= degree; ++j)
        visit(cell * degree + i, cell * degree + j, factor * stiffness(i, j));
    }
}

void CableSystem::find_rates(const Packs &state, Packs &rates) {
  const std::size_t stride = mesh.stride();
  medium.rates(stride, {state.from(), stride}, coefficients, {rates.from(), stride});
  for (const unsigned int i : diffusing)
    for (const unsigned int j : diffusing)
      for_each_stiffness(
          [sums = rates.from() + i * stride, values = state.from() + j * stride,
           factor = diffusion(i, j)](std::size_t row, std::size_t column, double entry) {
            sums[row] -= factor * entry * values[column];
          });
}

bool CableSystem::factorize(const Packs &state, const double shift) {
  const std::size_t stride = mesh.stride(), n = diffusing.size();
  if (jacobian.size() * pack_size < medium.couplings.size() * stride)
    jacobian = Packs(medium.couplings.size() * stride / pack_size);
  medium.jacobians(stride, {state.from(), stride}, coefficients, {jacobian.from(), stride});
  at_nodes.clear(stride);
  for (unsigned int i = 0; i < medium.n_species(); ++i)
    std::fill_n(at_nodes.row_of({i, i}), stride, shift);
  for (std::size_t k = 0; k < medium.couplings.size(); ++k) {
    double *row = at_nodes.row_of(medium.couplings[k]);
    set_to_sum(stride, row, {{1, row}, {-1, jacobian.from() + k * stride}});
  }
  at_nodes.factorize();

  band.clear(n * mesh.n_nodes(), n * mesh.element->n_nodes() - 1);
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j) {
      const double *complement = at_nodes.row_of({diffusing[i], diffusing[j]});
      for (std::size_t node = 0; node < mesh.n_nodes(); ++node)
        band(n * node + i, n * node + j) = complement[node];
      for_each_stiffness([&, factor = diffusion(diffusing[i], diffusing[j])](
                             std::size_t row, std::size_t column, double entry) {
        band(n * row + i, n * column + j) += factor * entry;
      });
    }
  return band.factorize();
}

const double *CableSystem::own_slopes(const unsigned int species) const {
  const std::size_t k = place_in(medium.couplings, std::array{species, species});
  return k < medium.couplings.size() ? jacobian.from() + k * mesh.stride() : nullptr;
}

void CableSystem::solve(Packs &vector) {
  const std::size_t n = diffusing.size();
  const auto entry = [&](const std::size_t k) -> double & {
    return vector.from()[diffusing[k % n] * mesh.stride() + k / n];
  };
  at_nodes.reduce(vector.from());
  interleaved.resize(n * mesh.n_nodes());
  for (std::size_t k = 0; k < interleaved.size(); ++k)
    interleaved[k] = entry(k);
  band.solve(interleaved.data());
  for (std::size_t k = 0; k < interleaved.size(); ++k)
    entry(k) = interleaved[k];
  at_nodes.recover(vector.from());
  mesh.fill_up(vector);
}

} // namespace spirula
