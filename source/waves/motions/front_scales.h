#pragma once

// What the plane wave tells a simulation: how fine and how wide it must be.

#include "discretization/sheet/sheet_stepper.h"
#include "waves/spirals/problem.h"

namespace spirula {

struct FrontScales {
  explicit FrontScales(const Problem &problem);

  /// From one coarseness to the next. An error of order 2 halves, so that what is left is no more
  /// than the change.
  static constexpr double refinement = M_SQRT2;

  /// A coarseness of 1 leaves a period good to a per cent or two.
  double finest_cell(double coarseness) const;
  Sheet::Criteria criteria(double coarseness, int finest_level) const;
  SheetStepper stepper(double coarseness) const;

  /// By which the tip may seem to leave a circle that it keeps to.
  double uncertainty_of_tip(double coarseness, double period) const;

  /// How far the walls are to keep from the tip of a spiral with this period.
  double margin_for(double period) const;

  /// The plane wave, cut off after a period and repeated, at a time after a front. The last entry
  /// is the activator's trail.
  State state_in_cycle(double time, double period) const;

  const ModelSettings &model;
  /// It has no fields.
  Wave wave;
  /// The width is a front's, or in a phase wave, the core's.
  double level, speed, width;
  /// Where the activator and its trail are both at the front's level. Any spiral has such a point,
  /// whatever its other species do. For a phase wave it is the model's tip.
  Tip front_end;
  /// The times in which a front passes, by which the trail lags, and in which a point recovers.
  double rise_time, trail_time, cycle;
};

} // namespace spirula
