#pragma once

// What the solvers may ask of a finite element operator: its product, and its cells' matrices.

#include "numerics/linear/cell_unknowns.h"

#include <functional>

namespace spirula {

/// A factorization grows with the square of the number of species in it, and takes the cube. Up to
/// this many, it is still cheaper than the iterations that would make up for a species left out.
constexpr unsigned int usual_leading_species = 4;

/// A sum of dense matrices, one for each cell. Rows and columns of hanging nodes are zero.
class CellOperator {
public:
  /// It may overwrite the entries, which are row by row.
  using CellVisitor = std::function<void(unsigned int cell, double *entries)>;

  /// The unknowns outlive the operator.
  explicit CellOperator(const CellUnknowns &unknowns)
      : unknowns(unknowns), species_sizes(unknowns.n_species, 1.) {}
  virtual ~CellOperator() = default;

  virtual void vmult(Vector &result, const Vector &x) const = 0;
  virtual void transpose() = 0;

  /// Shows each cell's matrix among some of the species. Their k-th unknown in the cell gets the
  /// row and the column order[k].
  virtual void for_each_cell(const SpeciesList &species, const std::vector<unsigned int> &order,
                             const CellVisitor &visit) const = 0;

  /// Those that must be factorized together, while the others can each be on their own. By default
  /// these are all. Collective.
  virtual SpeciesList leading_species() const { return unknowns.all_species(); }

  const CellUnknowns &unknowns;
  /// A magnitude for each species, in which the blocks between species balance. Pivots are chosen
  /// in these units, and so do not hang on the user's.
  std::vector<double> species_sizes;
  /// The share by which a factorization is to enlarge the diagonal.
  double diagonal_shift = 0;

protected:
  void invert_species_sizes() {
    for (double &size : species_sizes)
      size = 1 / size;
  }
};

} // namespace spirula
