// How fine the mesh is for a step along a branch. Each step has a new mesh, whose error is noise to
// the follower. So a mesh may be coarse while steps are long, and must be fine once they are short.
#pragma once

#include "discretization/meshes/settings.h"
#include "numerics/paths/family.h"

namespace spirula {

class StepMeshing {
public:
  /// In a family's scales. One rough mesh in place of another can change ω by 1%.
  static constexpr double noise = 0.04;

  StepMeshing for_step(const Step &step) const;
  /// What the next step starts with, if this one has succeeded.
  StepMeshing after(const Step &step) const;

  MeshSettings applied_to(MeshSettings mesh) const;

private:
  bool is_coarse = false;
  /// The steps that had to be tried again, since the last that succeeded on a coarse mesh.
  unsigned int n_retried = 0;
  /// Each leaves a quarter of the roughness that Mesh/Resolution allows.
  unsigned int n_tightenings = 0;
};

} // namespace spirula
