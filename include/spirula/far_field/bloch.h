#pragma once

// Disturbances exp(λt + νx + iγy) V(x - ct) of a wave train W, where V has the train's period:
//
//     λ V = D ((∂ + ν)² - γ²) V + c ∂V + f'(W) V.
//
// Every rank solves this for itself.

#include <spirula/frozen/wave.h>
#include <spirula/solvers/arnoldi.h>
#include <spirula/solvers/cell_matrix.h>
#include <spirula/solvers/condensation.h>

namespace spirula {

class BlochProblem {
public:
  /// ν and γ², or a change of them.
  struct Wavenumbers {
    Complex along = 0;
    double across_squared = 0;
  };

  /// A solution of the dispersion relation, with the slope of λ in some direction: by default ν.
  struct Root {
    Complex lambda, nu, slope;
  };

  explicit BlochProblem(const Wave &train);

  /// The one whose λ is nearest to a guess, unless the iteration stalls.
  std::optional<Root> root_near(Complex guess, const Wavenumbers &at,
                                const Wavenumbers &direction = {1, 0});

  /// The least damped λ for one ν, by falling real part, from a Krylov space of this size.
  std::vector<Complex> temporal_roots(Complex nu, std::size_t size, double tolerance);
  /// For one λ, the ν that lie round a centre.
  std::vector<Complex> spatial_roots(Complex lambda, Complex centre);

  const double speed, wavenumber, frequency;

private:
  using Column = std::vector<Complex>;
  /// Factors on the matrices below, in their order.
  using Combination = std::array<Complex, 4>;

  Column product(const Combination &factors, const Column &x) const;
  bool factorize(Complex lambda, const Wavenumbers &at);
  Column solve(const Column &right_side);
  Column noise(std::size_t size) const;

  std::shared_ptr<const Space> space;
  /// Those of 1, λ, ν and ν², with each species in units of its range.
  std::vector<CellMatrix> matrices;
  /// The same cells, with the real and the imaginary part of each species.
  std::shared_ptr<const Space> doubled;
  CellMatrix shifted;
  Condensation inverse;
};

} // namespace spirula
