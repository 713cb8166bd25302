#include "discretization/sheet/sheet_nodes.h"

#include <p4est_ghost.h>
#include <p4est_lnodes.h>

#include <numeric>

namespace spirula {

namespace {

using Numbering = std::unique_ptr<p4est_lnodes_t, decltype(&p4est_lnodes_destroy)>;

Numbering numbering_of(const Forest &forest) {
  const std::unique_ptr<p4est_ghost_t, decltype(&p4est_ghost_destroy)> layer(
      p4est_ghost_new(forest.trees, P4EST_CONNECT_FULL), p4est_ghost_destroy);
  return {p4est_lnodes_new(forest.trees, layer.get(), SquareElement::degree), p4est_lnodes_destroy};
}

std::shared_ptr<const Partitioner> partitioner_of(const p4est_lnodes_t &nodes,
                                                  MPI_Comm communicator) {
  const p4est_locidx_t *counts = nodes.global_owned_count;
  dealii::IndexSet owned(
      std::reduce(counts, counts + mpi::n_mpi_processes(communicator), std::size_t{0}));
  dealii::IndexSet ghosts = owned;
  owned.add_range(nodes.global_offset, nodes.global_offset + nodes.owned_count);
  ghosts.add_indices(nodes.nonlocal_nodes,
                     nodes.nonlocal_nodes + nodes.num_local_nodes - nodes.owned_count);
  return std::make_shared<Partitioner>(owned, ghosts, communicator);
}

} // namespace

SheetNodes::SheetNodes(const Forest &forest) : n_cells(forest.cells.size()) {
  const Numbering nodes = numbering_of(forest);
  const auto partitioner = partitioner_of(*nodes, forest.communicator);
  ghosts = GhostExchange(partitioner);
  n_free = nodes->owned_count;
  n_padded = packs_for(n_free) * pack_size;
  first_hanging = n_padded + partitioner->n_ghost_indices();
  std::vector<unsigned int> &places = laplacian.places;
  places.assign(nodes->element_nodes, nodes->element_nodes + n_cells * n_nodes);
  for (unsigned int &place : places)
    if (place >= n_free)
      place =
          partitioner->global_to_local(nodes->nonlocal_nodes[place - n_free]) - n_free + n_padded;
  for (std::size_t cell = 0; cell < n_cells; ++cell) {
    for (const unsigned int corner : {0U, n_in_line - 1, n_nodes - n_in_line, n_nodes - 1})
      corners.push_back(places[cell * n_nodes + corner]);
    if (std::array<int, 4> halves; p4est_lnodes_decode(nodes->face_code[cell], halves.data()) != 0)
      hang(cell, halves);
  }
  // The last place is for the cells that fill up the last pack.
  stride = packs_for(first_hanging + hanging.size() * n_in_line + 1) * pack_size;
  places.resize(packs_for(n_cells) * pack_size * n_nodes, stride - 1);

  inverse_mass = Packs(stride / pack_size);
  double *mass = inverse_mass.from();
  for (std::size_t cell = 0; cell < n_cells; ++cell)
    for (unsigned int k = 0; k < n_nodes; ++k)
      mass[places[cell * n_nodes + k]] += forest.cells[cell].size * forest.cells[cell].size *
                                          element.weights[k % n_in_line] *
                                          element.weights[k / n_in_line];
  collect(mass);
  std::transform(mass, mass + n_free, mass, [](const double value) { return 1 / value; });
}

/// p4est gives a hanging side the nodes of the whole side.
void SheetNodes::hang(const std::size_t cell, const std::array<int, 4> &halves) {
  unsigned int *own = &laplacian.places[cell * n_nodes];
  std::array<unsigned int, n_nodes> given;
  std::copy_n(own, n_nodes, given.begin());
  for (unsigned int face = 0; face < 4; ++face) {
    if (halves[face] < 0)
      continue;
    const unsigned int along = face < 2 ? n_in_line : 1, across = n_in_line / along;
    HangingSide side{{}, static_cast<unsigned int>(halves[face])};
    for (unsigned int k = 0; k < n_in_line; ++k) {
      const unsigned int node = face % 2 * SquareElement::degree * across + k * along;
      side.masters[k] = given[node];
      own[node] = first_hanging + hanging.size() * n_in_line + k;
    }
    hanging.push_back(side);
  }
}

void SheetNodes::spread(double *row, const bool is_bounded) const {
  ghosts.fill(row);
  double *values = row + first_hanging;
  for (const auto &[masters, half] : hanging) {
    SquareElement::Line whole;
    std::transform(masters.begin(), masters.end(), whole.begin(),
                   [row](const unsigned int master) { return row[master]; });
    for (const SquareElement::Line &shapes : element.to_half[half])
      *values++ = std::inner_product(shapes.begin(), shapes.end(), whole.begin(), 0.);
    if (is_bounded)
      keep_within(whole.data(), n_in_line, values - n_in_line, n_in_line);
  }
}

void SheetNodes::collect(double *sums) const {
  const double *values = sums + first_hanging;
  for (const auto &[masters, half] : hanging) {
    SquareElement::Line whole{};
    for (const SquareElement::Line &shapes : element.to_half[half]) {
      for (unsigned int k = 0; k < n_in_line; ++k)
        whole[k] += shapes[k] * *values;
      ++values;
    }
    for (unsigned int k = 0; k < n_in_line; ++k)
      sums[masters[k]] += whole[k];
  }
  ghosts.hand_in(sums);
  std::fill(sums + n_padded, sums + stride, 0.);
}

void SheetNodes::add_laplacian(double *row, const double diffusion, double *sums) const {
  spread(row);
  laplacian.add_product(row, diffusion, sums);
  collect(sums);
}

Packs SheetNodes::rows_from(const std::vector<double> &cell_values,
                            const std::size_t n_rows) const {
  std::vector<double> shares(stride, 0.);
  for (const unsigned int place : laplacian.places)
    ++shares[place];
  ghosts.hand_in(shares.data());
  for (std::size_t k = 0; k < n_free; ++k)
    shares[k] = 1 / shares[k];
  Packs rows(n_rows * stride / pack_size);
  for (std::size_t i = 0; i < n_rows; ++i) {
    double *row = rows.from() + i * stride;
    for (std::size_t cell = 0; cell < n_cells; ++cell)
      for (unsigned int k = 0; k < n_nodes; ++k)
        row[laplacian.places[cell * n_nodes + k]] += cell_values[(cell * n_rows + i) * n_nodes + k];
    ghosts.hand_in(row);
    std::transform(row, row + n_free, shares.begin(), row, std::multiplies<>());
    std::fill(row + n_free, row + n_padded, row[0]);
  }
  return rows;
}

std::vector<bool> SheetNodes::with_neighbours(const std::vector<bool> &flags) const {
  std::vector<double> counts(first_hanging, 0.);
  for (std::size_t k = 0; k < corners.size(); ++k)
    counts[corners[k]] += flags[k / 4] ? 1 : 0;
  ghosts.hand_in(counts.data());
  ghosts.fill(counts.data());
  std::vector<bool> is_near(n_cells, false);
  for (std::size_t k = 0; k < corners.size(); ++k)
    if (counts[corners[k]] > 0)
      is_near[k / 4] = true;
  return is_near;
}

} // namespace spirula
