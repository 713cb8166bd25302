#pragma once

#include <spirula/algorithms/meshing.h>

namespace spirula {

/// The wave's fields at points of the plane. Beyond the domain, they continue along involutes. The
/// sampler refers to the wave.
Sampler in_plane(const Wave &wave);

/// A guess for the same wave on another geometry, turned and shifted to lie as the geometry and the
/// closure want it.
Wave moved_to(const Wave &wave, const std::shared_ptr<const Geometry> &geometry,
              const Closure &closure, Fineness fineness);

} // namespace spirula
