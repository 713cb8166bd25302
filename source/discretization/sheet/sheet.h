#pragma once

// Fields on a window of the plane, whose cells are small at the fronts alone. The walls let nothing
// through.

#include "discretization/elements/space.h"
#include "discretization/sheet/sheet_nodes.h"

namespace spirula {

/// All functions are collective.
class Sheet {
public:
  struct Criteria {
    /// That of the smallest cells, below a tile's 0.
    int finest_level;
    /// For each row, how rough it may be in a larger cell.
    std::vector<double> roughness;
    /// Such a row does not diffuse. It takes no new extremes, and has no fronts of its own.
    std::vector<bool> is_passive;
  };

  /// The sampler has a column for each row.
  Sheet(MPI_Comm communicator, const Window &window, Criteria given, const Sampler &fields);

  /// Makes way for the fronts to move by one of the smallest cells.
  void remesh();

  /// Some of the rows, or all. A point outside is taken to the nearest inside.
  Matrix sample(const std::vector<Point> &points, const std::vector<unsigned int> &chosen) const;
  Sampler sampler() const;
  /// The size of the cell at each point.
  Matrix cell_sizes(const std::vector<Point> &points) const;

  /// A row's least and largest value.
  std::pair<double, double> bounds_of(unsigned int number) const;

  /// With its ghosts and hanging nodes up to date.
  const double *whole_row(unsigned int number) const;

  double *rows() { return values.from(); }
  std::size_t n_rows() const { return criteria.roughness.size(); }
  const Forest &forest() const { return cells; }
  const SheetNodes &nodes() const { return *numbering; }
  /// On all ranks together.
  std::size_t n_nodes() const { return mpi::sum(numbering->n_free, cells.communicator); }

private:
  /// For each cell, the values of each row.
  using CellValues = std::vector<double>;
  using Answer = std::function<void(std::size_t cell, const Point &unit, double *answer)>;

  void take_in(const CellValues &cell_values);
  CellValues cell_values() const;
  std::vector<int> wanted_levels(const CellValues &cell_values) const;
  CellValues transferred(const std::vector<Forest::Cell> &old_cells, const CellValues &old) const;
  void share_out(CellValues &cell_values);
  /// Each point's owner gives so many numbers.
  Matrix ask_owners(const std::vector<Point> &points, std::size_t count,
                    const Answer &answer) const;

  const SquareElement &element = SquareElement::get();
  const Criteria criteria;
  Forest cells;
  std::optional<SheetNodes> numbering;
  mutable Packs values;
};

} // namespace spirula
