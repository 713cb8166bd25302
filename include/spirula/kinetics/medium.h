#pragma once

// Kinetics together with diffusion, the constants that can vary, and typical magnitudes.

#include <spirula/kinetics/kinetics.h>

#include <algorithm>
#include <memory>

namespace spirula {

/// What can vary in a medium.
struct Tuning {
  /// The kinetics' constants, and then each species' diffusion coefficient.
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

  /// The width of the logistic step that a sketch takes for a front.
  double step_width() const { return 1.5 * length; }

  double slow_time() const { return 1 / *std::min_element(rate.begin(), rate.end()); }
};

/// Kinetics with diffusion.
struct Medium {
  template <typename Number>
  using Rows = BatchedKinetics::Rows<Number>;

  Medium(const std::shared_ptr<const Kinetics> &kinetics, double usual_diffusion);

  std::shared_ptr<const Kinetics> kinetics;
  /// In the order of a Tuning, with usual values.
  std::vector<Constant> constants;
  std::size_t first_diffusion;
  std::shared_ptr<const BatchedKinetics> batched;
  std::vector<BatchedKinetics::Coupling> couplings;

  unsigned int n_species() const { return constants.size() - first_diffusion; }
  const double *diffusion(const Tuning &tuning) const { return &tuning.constants[first_diffusion]; }

  /// Whether a constant may be zero but no less, as a diffusion coefficient other than the first.
  bool may_vanish(const unsigned int constant) const { return constant > first_diffusion; }

  bool admits(const unsigned int constant, const double value) const {
    return constants[constant].must_be_positive ? value > 0 : !may_vanish(constant) || value >= 0;
  }

  bool admits(const Tuning &tuning) const {
    for (unsigned int k = 0; k < constants.size(); ++k)
      if (!admits(k, tuning.constants[k]))
        return false;
    return true;
  }

  void rates(const double *state, const Tuning &tuning, double *rates) const {
    kinetics->rates(state, tuning.constants.data(), rates);
    rates[0] *= tuning.excitability;
  }

  void jacobian(const double *state, const Tuning &tuning, double *jacobian) const {
    kinetics->jacobian(state, tuning.constants.data(), jacobian);
    for (unsigned int j = 0; j < n_species(); ++j)
      jacobian[j] *= tuning.excitability;
  }

  /// As in BatchedKinetics.
  void rates(std::size_t n_points, Rows<const double> states, const Tuning &tuning,
             Rows<double> rates) const;
  void jacobians(std::size_t n_points, Rows<const double> states, const Tuning &tuning,
                 Rows<double> entries) const;

  std::array<double, 2> tip(const Tuning &tuning) const {
    return kinetics->tip(tuning.constants.data());
  }
};

} // namespace spirula
