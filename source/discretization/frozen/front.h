#pragma once

// Finds where a front is.

#include "discretization/frozen/wave.h"

#include <complex>

namespace spirula {

/// The two species of the tip in a row of values, less their levels and relative to their ranges.
std::complex<double> offset_from(const Tip &tip, const Scales &scales, const double *values);

/// How often that goes round 0 along a closed path, counter-clockwise.
int winding_along(const Wave &wave, const std::vector<Point> &points);

/// The first point of a segment at which the activator rises through the tip's level.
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
