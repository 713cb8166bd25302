#pragma once

// One row of nodal values for each species, in the order that suits a simulation. A row has this
// rank's free nodes in whole packs, then its ghosts, and then its hanging nodes. Where it can be,
// the same node of a batch's cells is one pack of the row, which a single instruction loads.

#include "discretization/elements/space.h"
#include "discretization/steppers/ghost_exchange.h"

namespace spirula {

class NodeRows {
public:
  /// The space outlives this. Collective, as are the functions but the first.
  explicit NodeRows(const Space &space);

  /// The rest of the last pack gets the values of `filler`, one for each species.
  Packs rows_of(const Vector &fields, const std::vector<double> &filler) const;
  Vector fields_of(const Packs &rows) const;

  /// Fills in a row's ghosts and hanging nodes.
  void spread(double *row);

  /// The transpose of that, for sums of integrals. It leaves zeros in their places.
  void collect(double *sums);

  /// The free nodes, the same with the rest of their last pack, and the length of a row.
  std::size_t n_free = 0, n_padded = 0, stride = 0;

  /// For each batch and node, a pack of places in a row. The last cell fills up the last batch.
  std::vector<unsigned int> batch_places;

private:
  struct HangingShare {
    unsigned int node, master;
    double weight;
  };

  const Space &space;
  GhostExchange ghosts;
  std::size_t first_hanging = 0;
  /// For each species and free node, the index in a wave's fields.
  std::vector<unsigned int> origins;
  std::vector<HangingShare> hanging;
};

} // namespace spirula
