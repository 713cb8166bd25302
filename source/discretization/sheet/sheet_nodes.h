#pragma once

// Continuous elements on a forest, with a diagonal mass matrix. A row of values has this rank's
// free nodes in whole packs, then its ghosts, and then its hanging nodes.

#include "discretization/sheet/forest.h"
#include "discretization/sheet/square_element.h"
#include "discretization/steppers/ghost_exchange.h"

namespace spirula {

class SheetNodes {
public:
  /// Collective, as are the functions that take a row.
  explicit SheetNodes(const Forest &forest);

  /// Fills in a row's ghosts and hanging nodes. A bounded row's hang within their masters' range.
  void spread(double *row, bool is_bounded = false) const;
  /// After that, a cell's values.
  void read(const std::size_t cell, const double *row, double *values) const {
    for (unsigned int k = 0; k < n_nodes; ++k)
      values[k] = row[laplacian.places[cell * n_nodes + k]];
  }

  /// For each cell, the values of each row. Where cells differ on a node, it gets their mean.
  Packs rows_from(const std::vector<double> &cell_values, std::size_t n_rows) const;

  /// Which cells are among the flagged ones or touch them.
  std::vector<bool> with_neighbours(const std::vector<bool> &flags) const;

  /// sums += -diffusion K row, with the stiffness matrix K.
  void add_laplacian(double *row, double diffusion, double *sums) const;

  std::size_t n_free = 0, n_padded = 0, stride = 0;
  /// Zero beyond the free nodes.
  Packs inverse_mass;

private:
  static constexpr unsigned int n_nodes = SquareElement::n_nodes,
                                n_in_line = SquareElement::n_in_line;

  /// Half of a larger cell's side.
  struct HangingSide {
    std::array<unsigned int, n_in_line> masters;
    unsigned int half;
  };

  void hang(std::size_t cell, const std::array<int, 4> &halves);

  /// The transpose of `spread`. It leaves zeros beyond the free nodes.
  void collect(double *sums) const;

  const SquareElement &element = SquareElement::get();
  const std::size_t n_cells;
  GhostExchange ghosts;
  /// The places of the free nodes at each cell's corners, or next beyond one that hangs.
  std::vector<unsigned int> corners;
  std::size_t first_hanging = 0;
  std::vector<HangingSide> hanging;
  SquareLaplacian laplacian = element.laplacian;
};

} // namespace spirula
