#pragma once

// How well a mesh resolves the fields, and the steps of the kinetics, judged from the fields alone.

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

/// Where a smoothed step could pass between the nodes. There Newton's method stumbles, and the
/// error estimate is noise. The largest change is of a step's argument, from one node to the next.
/// The step itself is 2 wide.
std::vector<bool> cells_with_thin_steps(const Wave &wave, double largest_change);

} // namespace spirula
