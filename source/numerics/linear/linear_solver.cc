#include "numerics/linear/linear_solver.h"

#include "numerics/linear/bordered_inverse.h"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Teuchos_oblackholestream.hpp>

namespace spirula {

namespace {

/// The many tiny solves for waves in one dimension would hide what the counts are there to show.
void count(const BorderedMatrix &matrix, unsigned int Context::Counts::*counter,
           const unsigned int number = 1) {
  if (const CellUnknowns &unknowns = matrix.block->unknowns; unknowns.is_shared)
    unknowns.context->counts.*counter += number;
}

/// With an exact factorization, GMRES only mends rounding errors, and soon or never.
constexpr unsigned int most_iterations_if_exact = 12, most_iterations = 2000;

/// Those between restarts, each of which takes two vectors.
constexpr unsigned int longest_cycle = 200;
/// Beyond this, to factorize all species together is the better bet.
constexpr unsigned int most_iterations_if_split = 200;

/// A factorization costs about as much as this many iterations.
constexpr unsigned int factorization_cost = 10;

} // namespace

/// One weighted system, and the solver for it.
class LinearSolver::Gmres {
public:
  explicit Gmres(BorderedVector weights)
      : system(std::move(weights)), x(system.getDomainMap(), 1), b(system.getRangeMap(), 1),
        problem(Teuchos::rcpFromRef(system), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b)) {
    list.set("Flexible Gmres", true);
    list.set("Output Stream", Teuchos::rcp<std::ostream>(new Teuchos::oblackholestream));
    problem.setInitResVec(Teuchos::rcpFromRef(b));
    manager.setProblem(Teuchos::rcpFromRef(problem));
  }

  /// From a zero guess. It takes room for `expected` iterations, and restarts if that is too
  /// little.
  bool iterate(const BorderedInverse &inverse, const double tolerance, const unsigned int most,
               const unsigned int expected) {
    const Timed timed(system.matrix->block->unknowns.context->timers, "Krylov iteration");
    if (const std::tuple wanted(tolerance, most, expected);
        std::exchange(chosen, wanted) != wanted) {
      list.set("Convergence Tolerance", tolerance);
      list.set("Maximum Iterations", static_cast<int>(most));
      list.set("Num Blocks", static_cast<int>(expected));
      manager.setParameters(Teuchos::rcpFromRef(list));
    }
    x.putScalar(0);
    problem.setRightPrec(Teuchos::rcpFromRef(inverse));
    problem.setProblem();
    bool has_converged = false;
    try {
      has_converged = manager.solve() == Belos::Converged;
    } catch (const Belos::BelosError &) {
      // A NaN or a breakdown, which all ranks see alike.
      return false;
    }
    iterations = manager.getNumIters();
    count(*system.matrix, &Context::Counts::iterations, iterations);
    // After one iteration, GMRES has seen the true residual itself.
    return (has_converged && iterations == 1) || true_residual() <= 2 * tolerance;
  }

  PackedOperator system;
  tpetra::MultiVector x, b;
  unsigned int iterations = 0;

private:
  double true_residual() const {
    tpetra::MultiVector residual(b.getMap(), 1);
    system.apply(x, residual, Teuchos::NO_TRANS, 1, 0);
    residual.update(-1, b, 1);
    double remaining = 0, whole = 0;
    residual.norm2(Teuchos::arrayView(&remaining, 1));
    b.norm2(Teuchos::arrayView(&whole, 1));
    return remaining / whole;
  }

  Belos::LinearProblem<double, tpetra::MultiVector, tpetra::Operator> problem;
  Teuchos::ParameterList list;
  Belos::BlockGmresSolMgr<double, tpetra::MultiVector, tpetra::Operator> manager;
  std::tuple<double, unsigned int, unsigned int> chosen;
};

LinearSolver::LinearSolver(const SolverSettings &settings, BorderedVector equation_weights)
    : settings(settings), gmres(std::make_shared<Gmres>(std::move(equation_weights))) {}

void LinearSolver::update_border(const BorderedMatrix &matrix) {
  if (usable)
    inverse->eliminate_border(matrix);
  usable = usable && inverse->isComputed();
}

bool LinearSolver::solve(const BorderedMatrix &matrix, const BorderedVector &right_side,
                         BorderedVector &solution, const double tolerance) {
  solution = right_side;
  if (const double size = right_side.is_finite() ? right_side.norm() : no_value;
      !(size > 0 && std::isfinite(size)))
    return size == 0;
  count(matrix, &Context::Counts::solves);
  gmres->system.matrix = &matrix;
  solution.combine(gmres->system.weights, std::multiplies<>());
  pack(solution, gmres->b);

  const unsigned int allowance = 2 * iterations_when_fresh + factorization_cost;
  bool is_solved =
      usable && gmres->iterate(*inverse, tolerance, allowance,
                               std::min({allowance, longest_cycle, 4 * gmres->iterations + 2}));
  usable = is_solved && 3 * gmres->iterations <= 2 * allowance;
  if (!is_solved) {
    const CellUnknowns &unknowns = matrix.block->unknowns;
    if (!inverse)
      inverse = std::make_shared<BorderedInverse>(gmres->system,
                                                  settings.factorizes_all_species
                                                      ? unknowns.all_species()
                                                      : matrix.block->leading_species(),
                                                  settings);
    is_solved = solve_afresh(tolerance);
    if (!is_solved && inverse->block.is_split()) {
      inverse.reset();
      inverse = std::make_shared<BorderedInverse>(gmres->system, unknowns.all_species(), settings);
      is_solved = solve_afresh(tolerance);
    }
    usable = is_solved;
    iterations_when_fresh = gmres->iterations;
  }
  unpack(gmres->x, solution);
  return is_solved;
}

bool LinearSolver::solve_afresh(const double tolerance) {
  count(*gmres->system.matrix, &Context::Counts::factorizations);
  inverse->compute();
  const bool is_exact = inverse->isComputed() && inverse->block.is_exact();
  const unsigned int most = is_exact                    ? most_iterations_if_exact
                            : inverse->block.is_split() ? most_iterations_if_split
                                                        : most_iterations;
  return inverse->isComputed() &&
         gmres->iterate(*inverse, tolerance, most, std::min(most, longest_cycle));
}

} // namespace spirula
