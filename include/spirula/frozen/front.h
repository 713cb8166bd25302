#pragma once

// Finds where a front is.

#include <spirula/frozen/wave.h>

namespace spirula {

/// The first point of a segment at which the activator rises through the tip's level.
std::optional<Point> find_upstroke(const Wave &wave, const Point &from, const Point &to);

/// The same, for the wave as a sampler sees it.
std::optional<Point> find_upstroke(const Wave &wave, const Sampler &sampler, const Point &from,
                                   const Point &to);

/// Going backwards round a circle about the origin, from the positive x axis.
std::optional<Point> find_upstroke_on_circle(const Wave &wave, const Sampler &sampler,
                                             double radius);

/// Going backwards across the whole mesh, at a depth below the origin. In mesh coordinates.
std::optional<Point> find_upstroke_on_row(const Wave &wave, double depth);

/// All species at one point, with their gradients in mesh coordinates.
struct LocalFields {
  LocalFields(const Wave &wave, const Point &point);

  std::vector<double> values;
  std::vector<Direction> gradients;
};

} // namespace spirula
