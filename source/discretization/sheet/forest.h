#pragma once

// A sheet's cells: a rectangle of square tiles, each of which is a tree of p4est's.

#include "base/types.h"

struct p4est;
struct p4est_connectivity;

namespace spirula {

/// The tiles lie on one lattice, so a window that has moved has the same cells where it overlaps.
struct Window {
  /// The least one that covers a rectangle.
  static Window over(const Point &lower, const Point &upper, double tile);

  Point lower() const { return tile * Point(first[0], first[1]); }
  Point upper() const { return tile * Point(end[0], end[1]); }
  double area() const { return tile * tile * (end[0] - first[0]) * (end[1] - first[1]); }
  /// Negative outside.
  double distance_to_wall(const Point &point) const;

  double tile;
  std::array<int, 2> first, end;
};

class Forest {
public:
  struct Cell {
    Point corner;
    double size;
    int level;
    /// The place of its first corner along the curve that orders all cells.
    std::uint64_t key;
  };

  /// Collective, as are the functions that change it.
  Forest(MPI_Comm communicator, const Window &window);
  ~Forest();
  Forest(const Forest &) = delete;

  /// Takes each of this rank's cells one level towards the wanted one, as far as its siblings and
  /// neighbours allow. They stay on this rank.
  void adapt(const std::vector<int> &wanted_levels);

  /// Shares the cells out evenly by their weights. Each has as many values, which go with it.
  void partition(const std::vector<int> &weights, std::size_t values_per_cell,
                 std::vector<double> &values);

  /// A point outside is taken to the nearest inside.
  std::uint64_t key_of(const Point &point) const;
  unsigned int owner_of(std::uint64_t key) const;
  /// On its owner.
  std::size_t cell_of(std::uint64_t key) const;

  MPI_Comm communicator;
  const Window window;
  std::vector<Cell> cells;
  ::p4est *trees;

private:
  void list_cells();

  p4est_connectivity *tiles;
  /// Each tile's tree, row by row.
  std::vector<unsigned int> tree_numbers;
  std::vector<std::uint64_t> first_keys;
};

} // namespace spirula
