#pragma once

// Passes the ghosts of a row of nodal values between ranks. They follow the free nodes' last pack.

#include "base/packs.h"
#include "base/types.h"

namespace spirula {

class GhostExchange {
public:
  GhostExchange() = default;
  explicit GhostExchange(const std::shared_ptr<const Partitioner> &partitioner)
      : partitioner(partitioner->n_mpi_processes() > 1 ? partitioner : nullptr),
        in_transit(partitioner->n_import_indices()) {}

  void fill(double *row) const {
    if (!partitioner)
      return;
    partitioner->export_to_ghosted_array_start(0, ReadView(free_nodes(row)), View(in_transit),
                                               ghosts(row), requests);
    partitioner->export_to_ghosted_array_finish(ghosts(row), requests);
  }

  /// Adds them to their owners' values.
  void hand_in(double *sums) const {
    if (!partitioner)
      return;
    const auto add = dealii::VectorOperation::add;
    partitioner->import_from_ghosted_array_start(add, 0, ghosts(sums), View(in_transit), requests);
    partitioner->import_from_ghosted_array_finish(add, ReadView(in_transit), free_nodes(sums),
                                                  ghosts(sums), requests);
  }

private:
  using View = dealii::ArrayView<double>;
  using ReadView = dealii::ArrayView<const double>;

  View free_nodes(double *row) const { return {row, partitioner->locally_owned_size()}; }
  View ghosts(double *row) const {
    return {row + packs_for(partitioner->locally_owned_size()) * pack_size,
            partitioner->n_ghost_indices()};
  }

  /// Null on a single rank.
  std::shared_ptr<const Partitioner> partitioner;
  mutable std::vector<double> in_transit;
  mutable std::vector<MPI_Request> requests;
};

} // namespace spirula
