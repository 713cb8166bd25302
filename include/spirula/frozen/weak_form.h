#pragma once

// The weak form of the frozen equation, which every task shares. For a test function φ it is
//
//     ∫ φ (w·∇W + f(W)) - D ∇φ·∇W  +  boundary terms      for a species that diffuses,
//     ∫ (φ - τ w·∇φ) (w·∇W + f(W))  +  boundary terms      for one that does not.
//
// The second is upwinded (SUPG), with τ = 1/hypot(2p|w|/h, the slowest rate of reaction).

#include <spirula/frozen/boundary_terms.h>

namespace spirula {

/// The weights in  motion (D ΔW + w·∇W) + reaction f(W) - mass W.
struct Terms {
  double motion = 1;
  double reaction = 1;
  double mass = 0;
};

/// Two sets of scalars on either side of a given one, for a derivative by one of them.
struct CentralDifference {
  CentralDifference(const Scalars &scalars, const Scalar &scalar, double scale);

  Scalars above, below;
  double width;
};

/// The upwinding of species that do not diffuse, and the boundary terms' coefficients, are held at
/// those of the wave given to the constructor. The derivatives are exact for that form.
class WeakForm {
public:
  /// Upwinding is sized for elements of `upwind_degree`; 0 switches it off.
  WeakForm(const Wave &held, unsigned int upwind_degree);

  Vector residual(const Vector &fields, const Scalars &scalars, const Terms &terms = {}) const;

  /// The stationary residual's derivative by a scalar.
  Vector derivative(const Vector &fields, const Scalars &scalars, const Scalar &scalar) const;

  void jacobian(const Vector &fields, const Scalars &scalars, const Terms &terms,
                CellMatrix &matrix) const;

  /// The integrals of a source term with the test functions.
  Vector load(const std::function<void(const Point &, double *)> &source,
              const Scalars &scalars) const;

private:
  // The residual is linear in the metric, in the rates and in D, so only those are differentiated.
  Vector derivative_by_placement(const Vector &fields, const Scalars &scalars,
                                 const Scalar &scalar) const;
  Vector derivative_by_kinetics(const Vector &fields, const Scalars &scalars,
                                const Scalar &scalar) const;
  Vector derivative_by_diffusion(const Vector &fields, const Scalars &scalars,
                                 unsigned int species) const;

  /// Integrates metric.diffusion and metric.velocity on the fields, and metric.area on the sources.
  template <typename MetricAt, typename SourceAt, typename CellTest>
  Vector integrate(const Vector &fields, const double *diffusion, const MetricAt &metric_at,
                   const SourceAt &source_at, const CellTest &is_involved) const;

  Wave held;
  BoundaryTerms boundary;
  /// -τw in the unit cell's coordinates, at each quadrature point.
  std::vector<Direction> upwind;
};

} // namespace spirula
