#pragma once

// Functions of one variable, tabulated at even spacing and interpolated along straight lines.

#include "base/packs.h"

namespace spirula {

struct FunctionTable {
  /// Writes a row for each function, and for those that fill up the last pack of them. The count is
  /// that of whole packs. An argument outside the table gives no numbers.
  void look_up(std::size_t count, const double *arguments, double *rows, std::size_t stride) const;

  double first_knot = 0, spacing = 1;
  std::size_t n_knots = 0, packs_per_knot = 0;
  /// All the functions at one knot, and then at the next.
  Packs values;
};

} // namespace spirula
