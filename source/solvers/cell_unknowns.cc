#include <spirula/solvers/cell_unknowns.h>

#include <deal.II/base/mpi.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>

namespace spirula {

void CellUnknowns::read(const unsigned int cell, const Vector &fields, Matrix &values) const {
  double *value = &values(0, 0);
  for (const unsigned int dof : dofs(cell))
    *value++ = fields.local_element(dof);
}

void CellUnknowns::write(const unsigned int cell, const Matrix &values, Vector &fields) const {
  for (unsigned int k = 0; k < dofs(cell).size(); ++k)
    if (dofs(cell)[k] < fields.locally_owned_size())
      fields.local_element(dofs(cell)[k]) = (&values(0, 0))[k];
}

void CellUnknowns::add(const unsigned int cell, const Matrix &values, Vector &sums) const {
  const double *value = &values(0, 0);
  for (const unsigned int dof : dofs(cell))
    sums.local_element(dof) += *value++;
}

void CellUnknowns::finish(Vector &sums) const {
  for (const auto &line : hanging_nodes.get_lines()) {
    for (const auto &[master, weight] : line.entries)
      sums.local_element(master) += weight * sums.local_element(line.index);
    sums.local_element(line.index) = 0;
  }
  sums.compress(dealii::VectorOperation::add);
}

void CellUnknowns::make_continuous(Vector &fields) const {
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

const Skeleton &CellUnknowns::skeleton() const {
  if (!cached_skeleton)
    cached_skeleton = std::make_shared<Skeleton>(*this);
  return *cached_skeleton;
}

Skeleton::Skeleton(const CellUnknowns &all) {
  context = all.context;
  const Timed timed(context->timers, "sparsity");
  for (unsigned int place = 0; place < all.is_interior.size(); ++place)
    (all.is_interior[place] ? interior_places : edge_places).push_back(place);

  // Owners number their unknowns on edges, and tell the ranks that have them as ghosts.
  Vector numbers = all.make_vector();
  for (const Indices &indices : all.cell_dofs)
    for (const unsigned int place : interior_places)
      numbers.local_element(indices[place]) = -1;
  for (unsigned int dof = 0; dof < numbers.locally_owned_size(); ++dof)
    if (numbers.local_element(dof) == 0)
      origins.push_back(dof);
  const unsigned int count = origins.size();
  unsigned int end = 0;
  MPI_Scan(&count, &end, 1, MPI_UNSIGNED, MPI_SUM, all.communicator());
  for (unsigned int k = 0; k < count; ++k)
    numbers.local_element(origins[k]) = end - count + k;
  numbers.update_ghost_values();
  const auto number_of = [&](const unsigned int dof) {
    return std::as_const(numbers).local_element(dof);
  };

  dealii::IndexSet owned(dealii::Utilities::MPI::sum(count, all.communicator())),
      ghosts(owned.size());
  owned.add_range(end - count, end);
  for (unsigned int k = 0; k < all.partitioner->n_ghost_indices(); ++k)
    if (const double number = number_of(numbers.locally_owned_size() + k); number >= 0)
      ghosts.add_index(static_cast<unsigned int>(number));
  partitioner = std::make_shared<Partitioner>(owned, ghosts, all.communicator());
  const auto local = [&](const unsigned int dof) {
    return partitioner->global_to_local(static_cast<unsigned int>(number_of(dof)));
  };

  for (const auto &line : all.hanging_nodes.get_lines()) {
    hanging_nodes.add_line(local(line.index));
    for (const auto &[master, weight] : line.entries)
      hanging_nodes.add_entry(local(line.index), local(master), weight);
  }
  hanging_nodes.close();
  dealii::DynamicSparsityPattern entries(count + partitioner->n_ghost_indices());
  for (const Indices &indices : all.cell_dofs) {
    Indices &on_edges = cell_dofs.emplace_back();
    for (const unsigned int place : edge_places)
      on_edges.push_back(local(indices[place]));
    hanging_nodes.add_entries_local_to_global(on_edges, entries,
                                              /*keep_constrained_entries=*/false);
  }
  pattern.copy_from(entries);
}

} // namespace spirula
