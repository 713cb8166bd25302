#pragma once

// How well a mesh resolves the fields, judged from the fields alone.

#include "discretization/frozen/wave.h"

namespace spirula {

/// Measures how well a cell resolves the fields: the size of their highest Legendre modes, relative
/// to the species' ranges.
class Roughness {
public:
  Roughness(const Element &element, std::vector<double> ranges);

  /// `values` has a row for each species and a column for each node.
  double operator()(const Matrix &values) const;

private:
  Matrix highest_modes;
  std::vector<double> ranges;
  mutable Matrix modes;
};

/// The roughness of each of this rank's cells, and 0 for those up to a size.
std::vector<double> roughness_of(const Wave &wave, double ignored_size = 0);

/// The same on all ranks. Collective.
double largest_roughness(const Wave &wave, double ignored_size = 0);

} // namespace spirula
