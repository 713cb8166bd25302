#pragma once

// Time steps on a sheet. Diffusion and reaction take turns, as in Strang's splitting. Diffusion is
// cheap, and takes short steps everywhere. Away from the fronts, the reaction takes one long step
// in the middle of three or nine of those.

#include "base/timing.h"
#include "discretization/sheet/diffusion_steps.h"
#include "discretization/sheet/sheet.h"
#include "model/reaction/reaction.h"

namespace spirula {

class SheetStepper {
public:
  static constexpr int slowest_level = 2, steps_in_stride = Reaction::ratio * Reaction::ratio;

  /// Within one step of the reaction, diffusion is to change no species by more than `most_change`
  /// of its size, unless that is the shortest. The mesh is renewed whenever its lifetime is up. The
  /// medium outlives this.
  SheetStepper(const Medium &medium, const Coefficients &coefficients, const Reaction::Setup &setup,
               double finest_cell, double most_change, double mesh_lifetime, Timers &timers);

  /// False if the fields have left the numbers. Collective.
  [[nodiscard]] bool take_stride(Sheet &sheet);

  double stride() const { return steps_in_stride * step; }

private:
  Reaction reaction;
  DiffusionSteps diffusion;
  const double step, most_change, mesh_lifetime;
  double age_of_mesh = infinity;
  Timers &timers;
};

} // namespace spirula
