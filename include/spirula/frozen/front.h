#pragma once

#include <spirula/frozen/wave.h>

namespace spirula {

/// The first point of a segment at which the activator rises through the tip's level.
std::optional<Point> find_upstroke(const Wave &wave, const Point &from, const Point &to);

/// The same, for the wave as a sampler sees it.
std::optional<Point> find_upstroke(const Wave &wave, const Sampler &sampler, const Point &from,
                                   const Point &to);

/// The gradients of all species at a point, in mesh coordinates.
std::vector<Direction> gradients_at(const Wave &wave, const Point &point);

} // namespace spirula
