#pragma once

// The weak form's part on the boundary.

#include <spirula/frozen/wave.h>
#include <spirula/solvers/cell_matrix.h>

namespace spirula {

/// The boundary integrals of the weak form, ∫ φ (a·∇W + b (rest - W)) for each species. They are
/// linear in the fields: the coefficients a and b are those of the wave given here.
class BoundaryTerms {
public:
  explicit BoundaryTerms(const Wave &held);

  /// Adds the integrals, times a factor, to sums that are not yet finished.
  void add_residual(const Vector &fields, const Tuning &tuning, double factor, Vector &sums) const;

  void add_jacobian(double factor, CellMatrix &matrix) const;

private:
  struct Coefficient {
    /// In the unit cell's coordinates. Both include the quadrature weight.
    Direction a;
    double b = 0;
  };

  std::shared_ptr<const Space> space;
  std::shared_ptr<const Medium> medium;
  std::vector<double> rest_guess;
  bool has_upstream_side = false;
  /// By face, then point, then species.
  std::vector<Coefficient> coefficients;
};

} // namespace spirula
