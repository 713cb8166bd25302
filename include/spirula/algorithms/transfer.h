#pragma once

#include <spirula/algorithms/meshing.h>

namespace spirula {

/// The wave's fields at points of the plane. Beyond the domain, they continue along involutes. The
/// sampler refers to the wave.
Sampler in_plane(const Wave &wave);

/// How far the front would be ahead of the tip, at the most, in a box with its wall at a distance.
double lead_in_box(const Wave &wave, double wall_distance, const Closure &closure);

/// A guess for the same wave on another geometry, turned and shifted to lie as the geometry and the
/// closure want it.
Wave moved_to(const Wave &wave, const std::shared_ptr<const Geometry> &geometry,
              const Closure &closure, Fineness fineness);

} // namespace spirula
