#include <spirula/solvers/packed_operator.h>
#include <spirula/solvers/shift_invert.h>

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziTpetraAdapter.hpp>

#include <random>

namespace spirula {

namespace {

/// The eigenvalue that belongs to a mode, if it is one.
std::optional<Eigenpair> checked_pair(const CellMatrix &matrix, const CellMatrix &mass,
                                      ComplexVector mode, const double scale) {
  const ComplexVector weighted = product(mass, mode);
  ComplexVector residual = product(matrix, mode), conjugate = weighted;
  conjugate.imaginary *= -1;
  const double square = bilinear(conjugate, weighted).real();
  const Complex value = bilinear(conjugate, residual) / square;
  const ComplexVector explained = scaled(weighted, value);
  residual.real -= explained.real;
  residual.imaginary -= explained.imaginary;
  if (!(std::hypot(residual.real.l2_norm(), residual.imaginary.l2_norm()) <
        1e-3 * scale * std::sqrt(square)))
    return std::nullopt;
  mode.imaginary *= value.imag() < 0 ? -1 : 1;
  return Eigenpair{{value.real(), std::abs(value.imag())}, mode};
}

} // namespace

std::vector<Eigenpair> eigenpairs_near(const CellMatrix &matrix, const CellMatrix &mass,
                                       const Complex shift, const unsigned int count,
                                       const SolverSettings &settings) {
  const Timed timed(matrix.unknowns.context->timers, "eigenvalues");
  // The real part of the shifted inverse has the same modes, and keeps the arithmetic real.
  ShiftInvert inverse(matrix, mass, shift, settings);
  BorderedVector work(matrix.unknowns.partitioner, 0);
  const Vector zero = work.field;
  const LinearMap real_part = [&](BorderedVector &result, const BorderedVector &x) {
    result.field = inverse({x.field, zero}).real;
  };

  std::mt19937 random(matrix.unknowns.partitioner->this_mpi_process());
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::generate(work.field.begin(), work.field.end(), [&] { return uniform(random); });
  real_part(work, work);
  const auto map = packed_map(work);
  const auto start = Teuchos::rcp(new tpetra::MultiVector(map, 1));
  pack(work, *start);

  const auto problem =
      Teuchos::rcp(new Anasazi::BasicEigenproblem<double, tpetra::MultiVector, tpetra::Operator>(
          Teuchos::rcp(new PackedOperator(real_part, map, work)), start));
  problem->setNEV(static_cast<int>(2 * count));
  problem->setProblem();
  Teuchos::ParameterList list;
  list.set("Which", "LM");
  list.set("Block Size", 1);
  list.set("Num Blocks",
           static_cast<int>(std::min(6 * count + 50, matrix.unknowns.n_unknowns() / 2)));
  // Isolated eigenvalues converge at once. Restarts only help with the crowd of damped ones.
  list.set("Maximum Restarts", count > 5 ? 4 : 0);
  list.set("Convergence Tolerance", 1e-7);
  list.set("Orthogonalization", "DGKS");
  Anasazi::BlockKrylovSchurSolMgr<double, tpetra::MultiVector, tpetra::Operator>(problem, list)
      .solve();

  const auto &solution = problem->getSolution();
  std::vector<Eigenpair> pairs;
  for (int k = 0; k < solution.numVecs; ++k) {
    ComplexVector mode{zero, zero};
    unpack(*solution.Evecs, work, k);
    mode.real = work.field;
    if (solution.index[k] != 0) {
      unpack(*solution.Evecs, work, ++k);
      mode.imaginary = work.field;
    }
    if (const auto pair = checked_pair(matrix, mass, mode, std::abs(shift)))
      pairs.push_back(*pair);
  }
  return pairs;
}

} // namespace spirula
