#pragma once

// Gaussian elimination of many small sparse matrices that have one pattern: one for each point, in
// the lanes of a row. There is no pivoting, which the large diagonal of an implicit step does not
// need.

#include "base/packs.h"

#include <array>
#include <map>

namespace spirula {

class PointElimination {
public:
  /// A row and a column.
  using Entry = std::array<unsigned int, 2>;

  /// The pattern gets the diagonal too. The unknowns that are kept are not eliminated, and get all
  /// entries among them.
  PointElimination(unsigned int size, const std::vector<Entry> &pattern,
                   const std::vector<unsigned int> &kept);

  /// Makes all entries zero, at a number of points that fills whole packs.
  void clear(std::size_t n_points);
  double *row_of(const Entry &entry) { return row(places.at(entry)); }

  /// Leaves the Schur complement in the entries among the kept unknowns.
  void factorize();

  /// The vector has a row for each unknown. This leaves the right-hand sides of that complement in
  /// the kept ones.
  void reduce(double *vector) const;
  /// Once those hold their solution, this finds the others'.
  void recover(double *vector) const;

private:
  struct Neighbour {
    unsigned int unknown, place;
  };
  struct Pivot {
    Neighbour own;
    std::vector<Neighbour> below, beside;
    /// For each of those below, and each beside.
    std::vector<unsigned int> updated;
  };

  unsigned int place_for(const Entry &entry) {
    return places.emplace(entry, places.size()).first->second;
  }
  Pivot pivot_at(unsigned int unknown, const std::vector<bool> &is_done) const;
  double *row(const unsigned int place) { return entries.from() + place * length; }
  const double *row(const unsigned int place) const { return entries.from() + place * length; }

  std::map<Entry, unsigned int> places;
  std::vector<Pivot> pivots;
  std::size_t length = 0;
  Packs entries;
};

} // namespace spirula
