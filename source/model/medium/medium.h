#pragma once

// Kinetics together with diffusion, and the parts that the species play in a wave.

#include <spirula/kinetics/kinetics.h>

#include "base/types.h"
#include "model/kinetics/coefficients.h"
#include "model/medium/conserved_sums.h"

#include <memory>
#include <optional>

namespace spirula {

class FormulaKinetics;
struct Heterogeneity;
class LocalKinetics;
struct PlaneWave;
struct SmoothedKinetics;

/// The tip is where two species take these values. The first one's level also marks the front.
struct Tip {
  std::array<unsigned int, 2> species{0, 1};
  std::array<double, 2> levels{};
};

struct Medium {
  template <typename Number>
  using Rows = BatchedKinetics::Rows<Number>;

  /// The matrix has the usual diffusion coefficients. Off its diagonal, zeros stay zeros.
  Medium(const std::shared_ptr<const Kinetics> &kinetics, const Matrix &usual_diffusion);

  std::shared_ptr<const Kinetics> kinetics;
  /// In the order of the Coefficients, with usual values.
  std::vector<Constant> constants;
  std::size_t first_diffusion;
  /// The row and the column of each diffusion coefficient among those.
  std::vector<BatchedKinetics::Coupling> diffusion_entries;
  std::shared_ptr<const BatchedKinetics> batched;
  std::vector<BatchedKinetics::Coupling> couplings;

  /// Null if the user's medium is uniform. Where the functions below are given no local values,
  /// they answer for the uniform medium that stands for it.
  std::shared_ptr<const Heterogeneity> heterogeneity;
  /// That medium's own.
  Coefficients uniform(Coefficients coefficients) const;
  /// Those of the kinetics and of diffusion, without `Medium/Parameters`.
  std::size_t n_model_constants() const { return first_diffusion + diffusion_entries.size(); }

  // What a survey finds out.

  /// The species whose diffusion carries a front.
  unsigned int activator = 0;
  /// Before the survey, it is so if no other diffuses.
  bool is_activator_certain = false;
  /// Those to which the kinetics' own tip refers.
  std::array<unsigned int, 2> tip_species{0, 1};
  /// Takes the place of the kinetics' own.
  std::optional<Tip> chosen_tip;
  std::shared_ptr<const PlaneWave> plane_wave;

  /// Null if the kinetics have nothing to smooth.
  std::shared_ptr<const SmoothedKinetics> smoothed;
  /// Null if there are none.
  std::shared_ptr<const ConservedSums> conserved;

  /// Sets that, and adds the couplings that it needs.
  void hold(const ConservedSums &sums, const Coefficients &coefficients);

  unsigned int n_species() const { return species_count; }
  Tip tip(const Coefficients &coefficients) const;

  /// D, of W_t = D ΔW + f(W).
  Matrix diffusion(const Coefficients &coefficients) const;
  /// How strongly a species diffuses, in any units of the others: D_ii + Σ √|D_ij D_ji|.
  double diffusivity(const Coefficients &coefficients, unsigned int species) const;
  /// Whether its equation has any second derivative.
  bool diffuses(const Coefficients &coefficients, unsigned int species) const;

  /// Whether a constant may be zero but no less, as a species' own diffusion coefficient.
  bool may_vanish(unsigned int constant) const;
  bool must_be_positive(unsigned int constant) const;
  bool admits(unsigned int constant, double value) const;
  bool admits(const Coefficients &coefficients) const;

  /// Those that a set of coefficients calls for. Null if the kinetics are compiled.
  const FormulaKinetics *formulas_for(const Coefficients &coefficients) const;

  void rates(const double *state, const Coefficients &coefficients, double *rates) const;
  void jacobian(const double *state, const Coefficients &coefficients, double *jacobian) const;

  /// As in BatchedKinetics. `local` is from a LocalMedium at those points.
  void rates(std::size_t n_points, Rows<const double> states, const Coefficients &coefficients,
             Rows<double> rates, Rows<const double> local = {}) const;
  void jacobians(std::size_t n_points, Rows<const double> states, const Coefficients &coefficients,
                 Rows<double> entries, Rows<const double> local = {}) const;

private:
  /// The uniform medium's constants. They stay until the next call.
  const double *values_of(const Coefficients &coefficients) const;

  /// The kinetics that a set of coefficients calls for, and their constants.
  std::pair<const Kinetics &, const double *> kinetics_for(const Coefficients &coefficients) const;
  const BatchedKinetics &batches_for(const Coefficients &coefficients) const;
  LocalKinetics &local_kinetics_for(const Coefficients &coefficients) const;

  const std::vector<ConservedSums::Sum> &held_sums(const Coefficients &coefficients) const;

  unsigned int species_count;
  std::size_t n_own_couplings;
  mutable std::vector<double> smoothed_constants, uniform_constants;
  /// As they are typed, and smoothed. They are made on first use.
  mutable std::array<std::shared_ptr<LocalKinetics>, 2> local_kinetics;
};

} // namespace spirula
