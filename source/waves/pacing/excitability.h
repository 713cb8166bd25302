#pragma once

// What pacing must know of a medium: where it starts, what a stimulus is, and when a front has
// come.

#include "discretization/cable/cable.h"
#include "model/medium/model_settings.h"

namespace spirula {

struct Excitability {
  /// A cell model's comes from what one cell does, and any other's from its plane wave. Throws
  /// NoResult if there is nothing to excite.
  static Excitability of(const ModelSettings &model);

  /// Moves the initial state on by about this time. If the medium fires by then, it tells when
  /// instead.
  std::optional<double> wait(const ModelSettings &model, double time);

  /// With the usual length.
  Cable::Setup cable;
  unsigned int activator;
  /// 1 if the activator rises in a front, and -1 if it falls.
  int sign = 1;
  /// The activator's values at which a front arrives, and to which a stimulus takes it.
  double level = 0, stimulus = 0;
  /// About that of an excitation, and how long to wait for one to begin or end.
  double duration = 0, patience = 0;
  /// When a point passes that level with no stimulus, if it was seen to.
  std::optional<double> own_firing = std::nullopt;
};

} // namespace spirula
