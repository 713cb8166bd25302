#pragma once

// How disturbances of a spiral's far field travel, spread and grow.

#include "base/error_bar.h"
#include "numerics/linear/complex_vector.h"
#include "waves/trains/wave_train.h"

namespace spirula {

struct TrainSpectrum {
  /// Each stands for its conjugate too, and for its shifts by the train's frequency.
  struct Curve {
    /// γ for the essential and the transverse spectrum, and the roots' separation for the absolute.
    std::vector<double> wavenumbers;
    std::vector<Complex> values;
  };

  /// Next to the origin, λ = -i c_g γ - d∥ γ² along the rays, and λ = -d⊥ γ² across them.
  Measured group_velocity, longitudinal_diffusion, transverse_diffusion;
  std::vector<Curve> essential, transverse, absolute;
  std::vector<Complex> branch_points;
  /// The largest real parts. The first two are at least that of the origin.
  Measured essential_growth, transverse_growth;
  /// Nothing if no absolute spectrum was found.
  std::optional<Measured> absolute_growth;
};

/// For the spiral whose period the train has, to within a relative error. Throws NoResult.
TrainSpectrum spectrum_of(const WaveTrain &train, const Wave &spiral, double period_error);

/// Whether no disturbance along the train was found to grow, at a few wavenumbers from the longest
/// waves to those that alternate. Nothing if the search fails.
std::optional<bool> is_stable_on_line(const WaveTrain &train);

/// The η for which the weight exp(-ηr) moves the essential spectrum furthest to the left; 0 if the
/// spiral's domain is too small for that to matter.
double best_weight_rate(const WaveTrain &train, const Wave &spiral);

} // namespace spirula
