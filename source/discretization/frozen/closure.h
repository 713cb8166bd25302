#pragma once

// The frozen equation has more unknowns than fields: the frame's velocities, and perhaps a
// constant. A closure says which, and what equations go with them.

#include "discretization/frozen/wave.h"

namespace spirula {

/// One scalar equation, row·W + offset(scalars) = 0, scaled to be dimensionless.
struct Condition {
  Vector row;
  std::function<double(const Scalars &)> offset;
};

/// What holds a wave in place, on a domain that leaves a choice.
enum class Phase {
  /// The centre of rotation, or the tip, stays at the origin: whichever the domain is about.
  anchored,
  /// The wave stays as close as it can to where it started.
  templated,
  /// The tip stays at the origin.
  tip,
  /// As templated, in a frame that does not turn.
  sliding
};

struct Closure {
  Phase phase = Phase::anchored;
  /// The angle at which the foot of a finger's front heads into a wall.
  double wall_angle = 0;
  /// To keep that heading, a retracting finger has to curl backwards ever more, and dies of its
  /// curvature long before the pulse's fold. Beyond this curl, -ω length/speed, the heading gives
  /// way.
  double free_curl = pi;

  /// One more unknown, such as a model constant, and its dimensionless equation.
  std::optional<Scalar> extra = std::nullopt;
  std::function<double(const Scalars &)> constraint = nullptr;
  /// That equation also has this multiple of the change in the domain's measure of contact, from
  /// the first guess.
  double contact_factor = 0;

  /// This closure, with `free` as an unknown that keeps `fixed` at a value.
  Closure exchanging(const Scalar &free, const Wave &wave, const Scalar &fixed, double value) const;

  /// The same for a sum of scalars, each with its factor, that is to stay as it is for the wave.
  Closure holding(const Scalar &free, const Wave &wave,
                  const std::vector<std::pair<Scalar, double>> &sum,
                  double factor_on_contact = 0) const;
};

/// The scalar unknowns, in the order of the border: the geometry's, and then the closure's.
std::vector<Scalar> unknowns_of(const Wave &wave, const Closure &closure);

/// As many conditions as unknowns. The wave is their template.
std::vector<Condition> conditions_of(const Wave &wave, const Closure &closure);

} // namespace spirula
