#pragma once

// The eigenvalues of a spiral's linearisation, in its own frame.

#include <spirula/frozen/weak_form.h>
#include <spirula/solvers/shift_invert.h>

namespace spirula {

/// The subsection `Stability`.
struct StabilitySettings {
  unsigned int n_eigenvalues = 0;
  double highest_frequency = 2;
  bool finds_response = false;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler & /*prm*/) const {}
};

/// The equation M δW_t = J δW for a small disturbance of a wave, in its frame.
struct Linearisation {
  explicit Linearisation(const Wave &wave);

  WeakForm form;
  CellMatrix jacobian, mass;
};

struct Spectrum {
  struct Mode : Eigenpair {
    /// Whether it is a rotation or a translation of the wave, with the eigenvalue 0 or ±iω.
    bool is_symmetry = false;
  };

  /// All that were found, with their conjugates, by falling real part.
  std::vector<Mode> modes;
  /// How far the symmetries' eigenvalues are from exact, which is a guide to the others' error.
  double symmetry_error = 0;

  /// The first that is not a symmetry.
  Complex leading() const;
};

/// The eigenvalues next to the imaginary axis and to the right of it. Throws NoResult if too few
/// converge, or the symmetries' are not among them.
Spectrum spectrum_of(const Wave &wave, const StabilitySettings &stability,
                     const SolverSettings &solver);

} // namespace spirula
