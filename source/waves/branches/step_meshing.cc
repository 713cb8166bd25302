#include "waves/branches/step_meshing.h"

namespace spirula {

StepMeshing StepMeshing::for_step(const Step &step) const {
  // Two take some four times the unknowns. What fails even then is no fault of the mesh.
  constexpr unsigned int most_tightenings = 2;
  // Where the coarse mesh fails at any length, each try of it would shorten the steps for good.
  constexpr unsigned int hopeless = 2;
  StepMeshing meshing = *this;
  // A mesh's own branch has folds as small as its noise, which no shorter step gets past.
  if (step.is_retry && step.size < noise)
    meshing.n_tightenings = std::min(n_tightenings + 1, most_tightenings);
  // A step gets the full mesh if it is reported, has failed once, or may be near a fold.
  meshing.is_coarse = step.is_passing && !step.is_retry && step.holds_parameter &&
                      n_retried < hopeless && n_tightenings == 0;
  return meshing;
}

StepMeshing StepMeshing::after(const Step &step) const {
  // Half of the longest, and so far above the noise.
  constexpr double long_step = 0.5;
  StepMeshing meshing = *this;
  meshing.n_retried = is_coarse ? 0 : n_retried + (step.is_retry ? 1 : 0);
  if (n_tightenings > 0 && step.size > long_step)
    --meshing.n_tightenings;
  return meshing;
}

MeshSettings StepMeshing::applied_to(MeshSettings mesh) const {
  mesh.is_for_travel = (mesh.is_for_travel || is_coarse) && n_tightenings == 0;
  mesh.resolution /= std::pow(4, n_tightenings);
  return mesh;
}

} // namespace spirula
