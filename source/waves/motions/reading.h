#pragma once

// What some turns of a simulation have shown.

#include "base/error_bar.h"
#include "waves/evolution/tip_path.h"

namespace spirula {

struct Reading {
  enum class Kind {
    rigid,
    meander,
    irregular,
    break_up,
    /// The spiral has died out.
    extinct,
    /// The front's end runs on without turning round.
    running
  };

  /// From the sightings after a time, which span some turns. The tip's place is uncertain by
  /// `noise`.
  static Reading of(const TipPath &whole, double from, double noise);

  bool turns() const { return kind <= Kind::irregular; }

  /// A slight meander is taken to agree with a circle, and a slightly irregular one with a flower.
  bool agrees_with(const Reading &other) const {
    return kind == other.kind || (is_nearly_rigid && other.is_nearly_rigid) ||
           (is_nearly_periodic && other.is_nearly_periodic) ||
           (kind >= Kind::extinct && other.kind >= Kind::extinct);
  }

  Kind kind;
  /// When a break-up began or the tip was last seen, and else the end of the path.
  double time = 0;
  /// Their errors are those of the finite time.
  Measured period{no_value, {}}, extent{no_value, {}};
  /// By what factor the path's distance from a circle has grown from its first half to its second.
  double growth = 1;
  bool is_nearly_rigid = false, is_nearly_periodic = false;
  /// From the tip to where a break-up began, and whether that is beyond the first coil, or nearer
  /// to the walls.
  double distance = no_value;
  bool is_far_out = false;
  /// Where the tip was after a break-up.
  Point place = {};
  /// How much the period has changed since the turns before, as far as that is more than chance.
  double drift = 0;
};

std::string in_words(const Reading &reading);

/// As in summary.json.
const char *name_of(Reading::Kind kind);

} // namespace spirula
