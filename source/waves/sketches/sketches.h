#pragma once

// Crude waves in the plane, drawn from a wave in one dimension or from the user's formulas.

#include "discretization/meshes/meshing.h"
#include "waves/spirals/problem.h"

namespace spirula {

/// A guess at a wave: its frame and medium, and its fields in the plane.
struct Sketch {
  /// On a new mesh.
  Wave on(const DomainPointer &domain, const MeshCriteria &criteria) const;

  Wave wave;
  Sampler fields;
};

/// The train with the wavelength that a spiral with a small core would select, or near to that.
WaveTrain shortened_for_spiral(WaveTrain train);

/// The train laid once for each arm round the circle r_I, as a function of θ + lag(r/r_I).
Sketch sketch_winding(const WaveTrain &train, double circle, const Settings &settings,
                      const std::function<double(double)> &lag);

/// A wave train wound into an Archimedean spiral about the origin, at a likely wavelength. The core
/// has the tip's values.
Sketch sketch_spiral(const WaveTrain &long_train, const Settings &settings);

/// Half of a plane pulse, with its tip at the origin.
Sketch sketch_finger(const WaveTrain &pulse, const Settings &settings);

/// The user's `Model/Initial fields`. Throws InputError if they are not finite. Collective.
Matrix initial_fields_at(const std::vector<Point> &points, const ModelSettings &model,
                         MPI_Comm communicator);

/// The same in a frame at rest.
Sketch sketch_from_formulas(const Problem &problem);

/// Fronts move while a sketch relaxes, so its mesh is uniform. The cells' size is in the medium's
/// lengths.
Wave on_uniform_mesh(const Sketch &sketch, const DomainPointer &domain, double cell_size,
                     const Settings &settings);

/// On a domain that is its own mirror image. The wave's `sense` stays.
Wave mirror_image(const Wave &wave, const MeshSettings &settings);

/// The rigid spiral that a sketch relaxes to on its own mesh, if it does.
std::optional<Wave> relaxed_to_spiral(Wave wave, Problem &problem, unsigned int most_steps = 80);

} // namespace spirula
