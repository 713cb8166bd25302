#pragma once

#include <spirula/kinetics/kinetics.h>

#include <algorithm>

namespace spirula {

/// What can vary in a medium.
struct Tuning {
  std::vector<double> constants;
  /// A factor on the activator's reaction. It is 1 in every result. The cold start varies it to
  /// get from an easy medium to the user's, whatever the model's constants mean.
  double excitability = 1;
};

/// Typical magnitudes. They make every tolerance and mesh size independent of the model's units.
struct Scales {
  /// How far each species moves in an excitation.
  std::vector<double> range;
  /// How fast each species reacts, at the most.
  std::vector<double> rate;
  /// The diffusion length of the activator's reaction: a front is about 6 of these wide.
  double length = 1;

  double slow_time() const { return 1 / *std::min_element(rate.begin(), rate.end()); }
};

/// Kinetics with their diffusion coefficients.
struct Medium {
  std::shared_ptr<const Kinetics> kinetics;
  std::vector<double> diffusion;

  unsigned int n_species() const { return diffusion.size(); }

  void rates(const double *state, const Tuning &tuning, double *rates) const {
    kinetics->rates(state, tuning.constants.data(), rates);
    rates[0] *= tuning.excitability;
  }

  void jacobian(const double *state, const Tuning &tuning, double *jacobian) const {
    kinetics->jacobian(state, tuning.constants.data(), jacobian);
    for (unsigned int j = 0; j < n_species(); ++j)
      jacobian[j] *= tuning.excitability;
  }

  std::array<double, 2> tip(const Tuning &tuning) const {
    return kinetics->tip(tuning.constants.data());
  }
};

} // namespace spirula
