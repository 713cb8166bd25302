#include <spirula/base/timing.h>
#include <spirula/geometry/space.h>

#include <deal.II/lac/dynamic_sparsity_pattern.h>

namespace spirula {

const dealii::SparsityPattern &Space::pattern() const {
  if (sparsity.n_rows() == 0) {
    const Timed timed("sparsity");
    dealii::DynamicSparsityPattern entries(partitioner->locally_owned_size() +
                                           partitioner->n_ghost_indices());
    for (const auto &indices : cell_dofs)
      hanging_nodes.add_entries_local_to_global(indices, entries, false);
    sparsity.copy_from(entries);
  }
  return sparsity;
}

double Space::cell_size(const unsigned int cell) const {
  double measure = 0;
  for (const QuadraturePoint &point : quadrature(cell))
    measure += point.weight;
  return element.dimension == 2 ? std::sqrt(measure) : measure;
}

Point Space::cell_centre(const unsigned int cell) const {
  return (nodes(cell)[0] + nodes(cell)[element.n_nodes() - 1]) / 2;
}

Vector Space::by_species(const std::vector<double> &values) const {
  Vector fields = make_vector();
  for (const auto &indices : cell_dofs)
    for (unsigned int k = 0; k < indices.size(); ++k)
      if (indices[k] < fields.locally_owned_size())
        fields.local_element(indices[k]) = values[k / element.n_nodes()];
  return fields;
}

void Space::read(const unsigned int cell, const Vector &fields, Matrix &values) const {
  double *value = &values(0, 0);
  for (const unsigned int dof : dofs(cell))
    *value++ = fields.local_element(dof);
}

void Space::write(const unsigned int cell, const Matrix &values, Vector &fields) const {
  for (unsigned int k = 0; k < dofs(cell).size(); ++k)
    if (dofs(cell)[k] < fields.locally_owned_size())
      fields.local_element(dofs(cell)[k]) = (&values(0, 0))[k];
}

void Space::add(const unsigned int cell, const Matrix &values, Vector &sums) const {
  const double *value = &values(0, 0);
  for (const unsigned int dof : dofs(cell))
    sums.local_element(dof) += *value++;
}

void Space::finish(Vector &sums) const {
  for (const auto &line : hanging_nodes.get_lines()) {
    for (const auto &[master, weight] : line.entries)
      sums.local_element(master) += weight * sums.local_element(line.index);
    sums.local_element(line.index) = 0;
  }
  sums.compress(dealii::VectorOperation::add);
}

void Space::make_continuous(Vector &fields) const {
  fields.update_ghost_values();
  for (const auto &line : hanging_nodes.get_lines()) {
    double value = 0;
    for (const auto &[master, weight] : line.entries)
      value += weight * std::as_const(fields).local_element(master);
    if (line.index < fields.locally_owned_size())
      fields.local_element(line.index) = value;
  }
  fields.update_ghost_values();
}

Vector Space::interpolate(const Sampler &sampler) const {
  const Timed timed("transfer");
  Vector fields = make_vector();
  std::vector<bool> seen(fields.locally_owned_size(), false);
  std::vector<Point> points;
  std::vector<std::pair<unsigned int, unsigned int>> places;
  for (unsigned int cell = 0; cell < n_cells(); ++cell)
    for (unsigned int node = 0; node < element.n_nodes(); ++node)
      if (const unsigned int dof = dofs(cell)[node]; dof < seen.size() && !seen[dof]) {
        seen[dof] = true;
        points.push_back(nodes(cell)[node]);
        places.emplace_back(cell, node);
      }
  const Matrix values = sampler(points);
  for (unsigned int k = 0; k < places.size(); ++k)
    for (unsigned int i = 0; i < n_species; ++i)
      fields.local_element(dofs(places[k].first)[i * element.n_nodes() + places[k].second]) =
          values(k, i);
  make_continuous(fields);
  return fields;
}

Vector Space::interpolate(const Space &source, const Vector &fields) const {
  const Timed timed("transfer");
  const Matrix at_nodes = source.element.values_at(element.nodes);
  Matrix from = source.make_cell_values(), to = make_cell_values();
  Vector result = make_vector();
  fields.update_ghost_values();
  for (unsigned int cell = 0; cell < n_cells(); ++cell) {
    source.read(cell, fields, from);
    from.mTmult(to, at_nodes);
    write(cell, to, result);
  }
  make_continuous(result);
  return result;
}

} // namespace spirula
