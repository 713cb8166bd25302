#pragma once

// Simulates a spiral at one resolution, on a window that follows its tip, and keeps the tip's path.

#include "waves/motions/probe_ring.h"
#include "waves/motions/reading.h"

namespace spirula {

/// A simulation's state. Copies share the sheet.
struct Scene {
  /// Null before the first fields are laid out.
  std::shared_ptr<Sheet> sheet;
  double coarseness = 1;
  /// How far the walls keep from the tip.
  double margin = 0;
  /// As far as it is known.
  double period = 0;
  /// If it is known where the tip will go, the window holds the way from the origin to there.
  Point destination = {};
  double time = 0;
  /// The pose's angle goes with the fronts that have passed a ring round the tip.
  TipPath path = {};
  /// The times at which the tip was last seen, and at which the latest break began.
  double last_seen = 0, break_time = 0;
  /// It counts for each further pair of tips, and is slowly taken back while the tip is alone.
  double time_in_pieces = 0;
  /// Whether that has ever come to a turn.
  bool has_broken = false;
  /// From the tip to the first of the others then.
  double break_distance = 0;
  /// That of the front's end, once it has been seen.
  int charge = 0;
};

class Watch {
public:
  /// Gives the scene a new sheet with that margin, and from then on takes it along. The fields are
  /// for a scene that has none yet.
  Watch(const FrontScales &scales, Scene &scene, double margin, const Sampler &first_fields);

  /// Steps on, and looks at the tips. Throws NoResult if the steps fail. Collective.
  void advance();

  /// The time of the longest steps.
  double stride() const { return stepper.stride(); }

  /// Whether it may be on its way to a break-up.
  bool is_in_pieces() const { return scene.time_in_pieces > recent_period(); }

  /// A front that breaks often heals within fewer turns than this.
  static constexpr double turns_in_pieces = 7;

  /// The reading if the present pieces are taken to last.
  Reading break_up() const;

  /// Nothing as long as one spiral goes on turning.
  std::optional<Reading> ending() const;

private:
  Point last_tip() const;
  double recent_period() const;
  Window wanted_window(double nearest_share) const;
  void lay_out(const Sampler &fields, double nearest_share);
  std::optional<Point> find_tip(double time_passed);
  void look(double time_passed);

  const FrontScales &scales;
  Scene &scene;
  Context &context;
  SheetStepper stepper;
  const int finest_level;
  const double tile;
  std::optional<ProbeRing> ring;
};

} // namespace spirula
