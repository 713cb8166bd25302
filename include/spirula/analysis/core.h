#pragma once

// Measures a spiral: its tip, its core and its wavelength.

#include <spirula/frozen/wave.h>

namespace spirula {

/// Where the first two species take their tip values, in mesh coordinates. Of several such points,
/// it prefers the one nearest to a hint.
std::optional<Point> find_tip(const Wave &wave, const Point &hint = Point());

/// The tip's circle.
struct Core {
  Point tip;
  Point centre;
  double radius;
};

/// Throws NoResult if the wave has no tip.
Core core_of(const Wave &wave);

/// The distance that the outermost front travels in a period, from its shape. That front is still
/// curved, so the result differs a little from the far field's wavelength.
std::optional<double> measure_wavelength(const Wave &wave);

} // namespace spirula
