#include "discretization/steppers/node_rows.h"

#include "discretization/elements/cell_batches.h"
#include "numerics/linear/subset.h"

namespace spirula {

namespace {

/// The first species' unknowns that this rank's cells have or hang on, and that do not hang.
std::vector<bool> free_nodes_of(const Space &space) {
  std::vector<bool> is_free(space.n_local(), false);
  for (const auto &dofs : space.cell_dofs)
    for (std::size_t k = 0; k < space.element.n_nodes(); ++k)
      if (const auto *masters = space.hanging_nodes.get_constraint_entries(dofs[k]))
        for (const auto &master : *masters)
          is_free[master.first] = true;
      else
        is_free[dofs[k]] = true;
  return is_free;
}

/// One node of the unit cell after another takes all the whole packs that it still can.
std::vector<unsigned int> in_order_of_packs(const Space &space, std::vector<bool> is_left) {
  const std::size_t n_nodes = space.element.n_nodes(),
                    n_owned = space.partitioner->locally_owned_size();
  const std::size_t n_full_batches = space.n_cells() / pack_size;
  std::vector<std::pair<std::size_t, std::array<unsigned int, pack_size>>> packs;
  for (std::size_t k = 0; k < n_nodes; ++k)
    for (std::size_t batch = 0; batch < n_full_batches; ++batch) {
      std::array<unsigned int, pack_size> pack{};
      std::size_t count = 0;
      for (; count < pack_size; is_left[pack[count++]] = false) {
        pack[count] = space.dofs(batch * pack_size + count)[k];
        if (pack[count] >= n_owned || !is_left[pack[count]])
          break;
      }
      if (count == pack_size)
        packs.emplace_back(batch * n_nodes + k, pack);
      for (std::size_t lane = 0; lane < count && count < pack_size; ++lane)
        is_left[pack[lane]] = true;
    }
  std::sort(packs.begin(), packs.end());
  std::vector<unsigned int> order;
  for (const auto &pack : packs)
    order.insert(order.end(), pack.second.begin(), pack.second.end());
  for (unsigned int dof = 0; dof < is_left.size(); ++dof)
    if (is_left[dof])
      order.push_back(dof);
  return order;
}

} // namespace

NodeRows::NodeRows(const Space &space) : space(space) {
  const Subset free(space, in_order_of_packs(space, free_nodes_of(space)));
  ghosts = GhostExchange(free.partitioner);
  n_free = free.partitioner->locally_owned_size();
  n_padded = packs_for(n_free) * pack_size;
  first_hanging = n_padded + free.partitioner->n_ghost_indices();

  constexpr auto nowhere = std::numeric_limits<unsigned int>::max();
  std::vector<unsigned int> places(space.n_local(), nowhere);
  for (std::size_t k = 0; k < free.origins.size(); ++k)
    places[free.origins[k]] = k < n_free ? k : k - n_free + n_padded;
  const std::size_t n_nodes = space.element.n_nodes();
  std::size_t end = first_hanging;
  origins.resize(space.n_species * n_free);
  for (std::size_t batch = 0; batch < packs_for(space.n_cells()); ++batch)
    for (std::size_t entry = 0; entry < n_nodes * pack_size; ++entry) {
      const auto *dofs =
          &space.dofs(CellBatches::cell_in(space, batch, entry % pack_size))[entry / pack_size];
      unsigned int &place = places[*dofs];
      if (place == nowhere) {
        place = end++;
        for (const auto &[master, weight] : *space.hanging_nodes.get_constraint_entries(*dofs))
          hanging.push_back({place, places[master], weight});
      }
      for (unsigned int i = 0; i < space.n_species && place < n_free; ++i)
        origins[i * n_free + place] = dofs[i * n_nodes];
      batch_places.push_back(place);
    }
  stride = packs_for(end) * pack_size;
}

Packs NodeRows::rows_of(const Vector &fields, const std::vector<double> &filler) const {
  Packs rows(space.n_species * stride / pack_size);
  for (unsigned int i = 0; i < space.n_species; ++i)
    for (std::size_t k = 0; k < n_padded; ++k)
      rows.from()[i * stride + k] =
          k < n_free ? fields.local_element(origins[i * n_free + k]) : filler[i];
  return rows;
}

Vector NodeRows::fields_of(const Packs &rows) const {
  Vector fields = space.make_vector();
  for (unsigned int i = 0; i < space.n_species; ++i)
    for (std::size_t k = 0; k < n_free; ++k)
      fields.local_element(origins[i * n_free + k]) = rows.from()[i * stride + k];
  space.make_continuous(fields);
  return fields;
}

void NodeRows::spread(double *row) {
  ghosts.fill(row);
  std::fill(row + first_hanging, row + stride, 0.);
  for (const auto &[node, master, weight] : hanging)
    row[node] += weight * row[master];
}

void NodeRows::collect(double *sums) {
  for (const auto &[node, master, weight] : hanging)
    sums[master] += weight * sums[node];
  ghosts.hand_in(sums);
  std::fill(sums + n_padded, sums + stride, 0.);
}

} // namespace spirula
