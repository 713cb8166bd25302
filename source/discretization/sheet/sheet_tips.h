#pragma once

// The points of a sheet at which two rows take given values.

#include "discretization/sheet/sheet.h"
#include "model/medium/medium.h"

namespace spirula {

struct ChargedTip {
  Point place;
  /// 1 if the two rows, as a point of their plane, go round counter-clockwise as a path round the
  /// tip does. Else -1.
  int charge;
};

/// The same on all ranks. Next to a hanging node, one may be missed or found twice. Collective.
std::vector<ChargedTip> tips_on(const Sheet &sheet, const Tip &tip);

} // namespace spirula
