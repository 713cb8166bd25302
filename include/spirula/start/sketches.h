#pragma once

// Crude waves in the plane, drawn from a wave in one dimension or from the user's formulas.

#include <spirula/adaptivity/problem.h>

namespace spirula {

/// In a medium weaker than this, a wave looks more like a finger than like a spiral.
constexpr double finger_weakness = 0.33;

/// A guess at a wave: its frame and medium, and its fields in the plane.
struct Sketch {
  Wave wave;
  Sampler fields;
};

/// A wave train wound into an Archimedean spiral about the origin, at a likely wavelength.
Sketch sketch_spiral(WaveTrain train, const Settings &settings);

/// Half of a plane pulse, with its tip at the origin.
Sketch sketch_finger(const WaveTrain &pulse, const Settings &settings);

/// The user's `Model/Initial fields`, in a frame at rest.
Sketch sketch_from_formulas(const Problem &problem);

/// Fronts move while a sketch relaxes, so its mesh is uniform. The cells' size is in the medium's
/// lengths.
Wave on_uniform_mesh(const Sketch &sketch, const DomainPointer &domain, double cell_size,
                     const Settings &settings);

} // namespace spirula
