#pragma once

// The cells of a cable. They are its tenths, halved any number of times, and have Gauss-Lobatto
// nodes.

#include "base/packs.h"
#include "discretization/elements/element.h"

namespace spirula {

/// A value. Its fields have a row for each species, which the last node fills up to whole packs.
class CableMesh {
public:
  /// Cells are to be no larger than `size` between two places, and may grow beyond them.
  struct Demand {
    double from, to, size;
  };

  /// The element outlives this.
  CableMesh(const Element &element, double length);

  /// One that meets the demands, and is changed no more than they need.
  CableMesh adapted(const std::vector<Demand> &demands) const;
  bool operator==(const CableMesh &other) const { return ends == other.ends; }

  std::size_t n_cells() const { return ends.size() - 1; }
  std::size_t n_nodes() const { return n_cells() * element->degree + 1; }
  std::size_t stride() const { return packs_for(n_nodes()) * pack_size; }
  double start_of(const std::size_t cell) const { return unit * ends[cell]; }
  double size_of(const std::size_t cell) const { return unit * (ends[cell + 1] - ends[cell]); }
  double node(std::size_t number) const;

  /// The first so many species at a place.
  void sample(const Packs &fields, double x, std::size_t n_species, double *values) const;
  /// Fields from another mesh of this cable. Those of `is_bounded` take no value that the old
  /// cell's nodes do not reach: a gate stays within 0 and 1, and a concentration above 0.
  Packs transferred(const CableMesh &old, const Packs &fields,
                    const std::vector<bool> &is_bounded) const;
  void fill_up(Packs &fields) const;

  const Element *element;

private:
  void add_cells(double from, double to, const std::vector<Demand> &demands,
                 std::vector<double> &new_ends) const;
  /// The cell of a place, and its shape functions there.
  std::size_t locate(double x, double *shapes) const;

  /// A tenth, in which the ends are exact binary fractions.
  double unit;
  std::vector<double> ends;
};

} // namespace spirula
