#pragma once

// Eigenvalues of A x = λ M x next to a complex shift.

#include <spirula/solvers/cell_matrix.h>
#include <spirula/solvers/linear_solver.h>

#include <complex>

namespace spirula {

using Complex = std::complex<double>;

struct ComplexVector {
  Vector real, imaginary;
};

/// The sum of the entries' products, without conjugation.
Complex bilinear(const ComplexVector &a, const ComplexVector &b);

ComplexVector scaled(const ComplexVector &vector, Complex factor);
ComplexVector product(const CellMatrix &matrix, const ComplexVector &vector);

/// Applies (A - σM)⁻¹ M for a complex shift σ, as a real system with twice the unknowns.
class ShiftInvert {
public:
  ShiftInvert(const CellMatrix &matrix, const CellMatrix &mass, Complex shift,
              const SolverSettings &settings);

  /// Throws NoResult if the solve fails.
  ComplexVector operator()(const ComplexVector &vector);

private:
  const CellMatrix &mass;
  CellUnknowns doubled;
  BorderedMatrix shifted;
  LinearSolver solver;
};

struct Eigenpair {
  Complex value;
  ComplexVector mode;
};

/// About `count` solutions of A x = λ M x next to a shift and its conjugate, by Anasazi's
/// Krylov-Schur method. Only converged ones are returned, and of a conjugate pair only the upper.
std::vector<Eigenpair> eigenpairs_near(const CellMatrix &matrix, const CellMatrix &mass,
                                       Complex shift, unsigned int count,
                                       const SolverSettings &settings);

} // namespace spirula
