#pragma once

// The weak form of the frozen equation, which every task shares. For a test function φ it is
//
//     ∫ φ (w·∇W + f(W)) - D ∇φ·∇W  +  boundary terms      for a species that diffuses,
//     ∫ (φ - τ w·∇φ) (w·∇W + f(W))  +  boundary terms      for one that does not.
//
// The second is upwinded (SUPG), with τ = 1/hypot(2p|w|/h, the slowest rate of reaction).

#include "discretization/frozen/batch_fields.h"
#include "discretization/frozen/boundary_terms.h"
#include "numerics/linear/cell_operator.h"

namespace spirula {

/// The weights in  motion (D ΔW + w·∇W) + reaction f(W) - mass W.
struct Terms {
  double motion = 1;
  double reaction = 1;
  double mass = 0;
  /// Of a disturbance exp(ikz) along a straight scroll, k². It adds -k² D W, in a Jacobian alone.
  double axial = 0;
};

/// Two sets of scalars on either side of a given one, for a derivative by one of them.
struct CentralDifference {
  CentralDifference(const Scalars &scalars, const Scalar &scalar, double scale);

  Scalars above, below;
  double width;
};

/// The upwinding of species that do not diffuse, and the boundary terms' coefficients, are held at
/// those of the wave given to the constructor. The derivatives are exact for that form. Copies are
/// cheap.
class WeakForm {
public:
  /// Upwinding is sized for elements of `upwind_degree`; 0 switches it off.
  WeakForm(const Wave &held, unsigned int upwind_degree);

  Vector residual(const Vector &fields, const Scalars &scalars, const Terms &terms = {}) const;

  /// The stationary residual's derivative by a scalar.
  Vector derivative(const Vector &fields, const Scalars &scalars, const Scalar &scalar) const;

  /// The same for a constant whose change is in proportion to a coordinate of the plane. A
  /// diffusion coefficient varies inside the divergence.
  Vector graded_derivative(const Vector &fields, const Scalars &scalars, const Scalar &constant,
                           unsigned int coordinate) const;

  /// The integrals of w·∇W for a unit of one of the frame's velocities, as a rigid motion of the
  /// plane. On a mapped mesh, the residual's derivative may be another thing.
  Vector rigid_transport(const Vector &fields, const Scalars &scalars, const Scalar &motion) const;

  std::shared_ptr<CellOperator> jacobian(const Vector &fields, const Scalars &scalars,
                                         const Terms &terms = {}) const;

  /// The values at a batch's quadrature points with which a test function multiplies the strong
  /// form: a row for each species. The workspace has read that function.
  void find_tested(std::size_t batch, BatchFields &test_function, double *rows) const;

  /// The integrals of a source term with the test functions.
  Vector load(const std::function<void(const Point &, double *)> &source,
              const Scalars &scalars) const;

private:
  friend class Jacobian;

  // The residual is linear in the metric, in the rates and in D, so only those are differentiated.
  Vector derivative_by_placement(const Vector &fields, const Scalars &scalars,
                                 const Scalar &scalar) const;
  /// The constant's change is multiplied by the profile, which has a row for each batch, or is
  /// null.
  Vector derivative_by_kinetics(const Vector &fields, const Scalars &scalars, const Scalar &scalar,
                                const Packs *profile) const;
  Vector derivative_by_diffusion(const Vector &fields, const Scalars &scalars, unsigned int entry,
                                 const Packs *profile) const;
  /// The rest state, which flows in upstream, moves with the constants.
  Vector derivative_of_inflow(const Scalars &scalars, const Scalar &scalar) const;
  Vector derivative_in_cells(const Vector &fields, const Scalars &scalars, const Scalar &scalar,
                             const Packs *profile) const;

  /// The integrand on one batch: D ΔW + motion w·∇W + source + linear W, with this metric.
  struct Integrand {
    MetricRows metric;
    double motion;
    const Diffusion *diffusion = nullptr;
    /// A row for each species, and a factor on them all.
    const double *sources = nullptr;
    double source_factor = 1;
    double linear = 0;
  };

  /// It reads what it needs of a batch into the workspace. Nothing leaves the batch out.
  using IntegrandOf =
      std::function<std::optional<Integrand>(std::size_t batch, BatchFields &at_points)>;
  /// Over all cells. The sums are not yet finished.
  Vector integrate(const IntegrandOf &integrand_of) const;
  /// So many rows for each batch, from a function of the point in the plane.
  Packs tabulate(std::size_t n_rows, const std::function<void(const Point &, double *)> &values_at,
                 const Scalars &scalars) const;
  /// The reaction's, with a row for each species. They stay until `rows` is used again.
  double *rates_at(const BatchFields &at_points, const Coefficients &coefficients, Packs &rows,
                   const std::shared_ptr<const LocalMedium> &local = nullptr) const;
  Vector finished(Vector sums) const;
  UpwindRows upwind_rows(unsigned int species, std::size_t batch) const;

  std::shared_ptr<const Wave> held;
  std::shared_ptr<const BoundaryTerms> boundary;
  /// Two rows for each batch, if any species is upwinded.
  std::shared_ptr<const Packs> upwind;
};

} // namespace spirula
