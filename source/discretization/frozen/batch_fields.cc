#include "discretization/frozen/batch_fields.h"

#include "base/row_arithmetic.h"

namespace spirula {

BatchFields::BatchFields(const Space &space)
    : batches(space.batches()), n_species(space.n_species), at_nodes(space.element.n_nodes()),
      trial(3 * n_species * batches.n_points), test(3 * batches.n_points),
      graded(2 * batches.n_points) {}

/// All rows of values come first, as the kinetics want them.
Jet BatchFields::jet_in(Packs &rows, const unsigned int species) const {
  const std::size_t first = species * batches.n_points, third = rows.size() / 3;
  return {rows.from(first), rows.from(first + third), rows.from(first + 2 * third)};
}

void BatchFields::read(const std::size_t batch, const Vector &fields, const bool with_derivatives) {
  batch_read = batch;
  for (unsigned int i = 0; i < n_species; ++i) {
    batches.nodes.gather(batch, i, fields.begin(), at_nodes.from());
    batches.sums.evaluate(at_nodes.from(), with_derivatives ? of(i) : Jet{of(i)[0]});
  }
}

void BatchFields::set_flux(const unsigned int species,
                           const std::array<const double *, 2> &direction, const double *carried,
                           const Diffusion &diffusion, const MetricRows &metric) {
  const auto add = [&](const unsigned int source, const std::array<Product, 2> &first) {
    Jet field = of(source);
    if (const double *profile = diffusion.profile(species, source, first_point())) {
      for (unsigned int d = 0; d < 2; ++d) {
        set_to_sum(batches.row_length, graded.from(d * batches.n_points),
                   {{1, profile, field[1 + d]}});
        field[1 + d] = graded.from(d * batches.n_points);
      }
    }
    const double coefficient = diffusion(species, source);
    for (unsigned int d = 0; d < 2; ++d)
      set_to_sum(batches.row_length, weights()[1 + d],
                 {first[d],
                  {-coefficient, metric.diffusion[d], field[1]},
                  {-coefficient, metric.diffusion[d + 1], field[2]}});
  };
  has_flux = direction[0] != nullptr;
  for (unsigned int source = 0; source < n_species && metric.diffusion[0] != nullptr; ++source)
    has_flux = has_flux || diffusion(species, source) != 0;
  if (!has_flux)
    return;
  add(species, {{{1, direction[0], carried}, {1, direction[1], carried}}});
  for (unsigned int other = 0; other < n_species; ++other)
    if (other != species && diffusion(species, other) != 0)
      add(other, {{{1, weights()[1]}, {1, weights()[2]}}});
}

void BatchFields::integrate(const std::size_t batch, const unsigned int species, Vector &sums) {
  batches.sums.integrate(has_flux ? weights() : Jet{weights()[0]}, at_nodes.from());
  batches.nodes.add(batch, species, at_nodes.from(), sums.begin());
}

} // namespace spirula
