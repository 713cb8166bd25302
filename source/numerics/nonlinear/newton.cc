#include "numerics/nonlinear/newton.h"

#include "numerics/linear/linear_solver.h"
#include "numerics/nonlinear/nox_group.h"

#include <NOX_LineSearch_Polynomial.H>
#include <NOX_LineSearch_UserDefinedFactoryT.H>
#include <NOX_Solver_LineSearchBased.H>
#include <NOX_StatusTest_Generic.H>

namespace spirula {

namespace {

/// Ends a solve. If told of the failure, NOX would throw a bare string.
struct NoDirection : std::exception {};

/// What all copies of a group share.
struct Workspace {
  NonlinearSystem &system;
  BorderedVector weights;
  LinearSolver solver;
  const BorderedMatrix *jacobian = nullptr;
  /// The size of the last Newton direction; infinite if there is none.
  double step_size = 0;
  std::optional<BorderedVector> last_direction = std::nullopt;
  /// Whether a direction has all but undone the one before, as they do across a steep switch.
  bool has_turned_back = false;
};

/// The weighted equations at one point, as NOX sees them.
class Group : public NoxGroup {
public:
  Group(Workspace &workspace, const BorderedVector &start) : NoxGroup(start), work(&workspace) {}
  using NoxGroup::operator=;

  ReturnType computeF() override {
    if (!has.f) {
      f.data = work->system.residual(x.data);
      f.data.combine(work->weights, std::multiplies<>());
    }
    has.f = true;
    return Ok;
  }

  ReturnType computeJacobian() override {
    if (!has.jacobian) {
      work->jacobian = &work->system.jacobian(x.data);
      has.f = false;
    }
    has.jacobian = true;
    return computeF();
  }

  ReturnType computeNewton(Teuchos::ParameterList & /*list*/) override {
    BorderedVector right_side = f.data;
    right_side.combine(work->weights, [](double value, double weight) { return -value / weight; });
    if (work->step_size > large_step)
      work->solver.discard_factorization();
    const bool solved = work->solver.solve(*work->jacobian, right_side, direction.data, 1e-4);
    work->step_size = solved ? work->system.size_of(direction.data) : infinity;
    // No linear model holds beyond the size of the solution.
    if (solved && work->step_size > 1)
      direction.scale(1 / work->step_size);
    if (std::optional<BorderedVector> sum = std::exchange(work->last_direction, direction.data);
        sum && solved) {
      sum->add(1, direction.data);
      work->has_turned_back |= work->system.size_of(*sum) < std::min(work->step_size, 1.) / 2;
    }
    has.direction = true;
    return work->step_size < hopeless_step ? Ok : throw NoDirection();
  }

  ReturnType applyJacobian(const NoxVector::Base &input, NoxVector::Base &output) const override {
    BorderedVector &result = dynamic_cast<NoxVector &>(output).data;
    work->jacobian->vmult(result, NoxVector::of(input));
    result.combine(work->weights, std::multiplies<>());
    return Ok;
  }

  Teuchos::RCP<NOX::Abstract::Group> clone(NOX::CopyType /*type*/) const override {
    return Teuchos::rcp(new Group(*this));
  }

  Workspace *work;

private:
  /// After such a step, GMRES would not converge quickly with the old factorization.
  static constexpr double large_step = 0.03;
  static constexpr double hopeless_step = 20;
};

/// Judges by the size of the step: a small residual says little about the soft modes of a front.
class SmallStep : public NOX::StatusTest::Generic {
public:
  SmallStep(const Workspace &work, const double tolerance, const unsigned int max_steps)
      : work(work), tolerance(tolerance), max_steps(static_cast<int>(max_steps)) {}

  NOX::StatusTest::StatusType checkStatus(const NOX::Solver::Generic &solver,
                                          NOX::StatusTest::CheckType /*type*/) override {
    const int steps = solver.getNumIterations();
    if (steps > 0 && work.step_size < least_size) {
      least_size = work.step_size;
      last_progress = steps;
    }
    const bool is_defined = solver.getSolutionGroup().getNormF() < NoxGroup::undefined_residual;
    if (is_defined && steps > 0 && work.step_size < tolerance)
      status = NOX::StatusTest::Converged;
    else if (!is_defined || steps >= max_steps || steps - last_progress >= patience)
      status = NOX::StatusTest::Failed;
    else
      status = NOX::StatusTest::Unconverged;
    return status;
  }

  NOX::StatusTest::StatusType getStatus() const override { return status; }
  std::ostream &print(std::ostream &stream, int /*indent*/) const override { return stream; }

private:
  /// Steps need not shrink one by one, but one in so many must be the shortest yet.
  static constexpr int patience = 5;

  const Workspace &work;
  double tolerance, least_size = infinity;
  int max_steps, last_progress = 0;
  NOX::StatusTest::StatusType status = NOX::StatusTest::Unevaluated;
};

/// A good step along a soft mode, as of a front's place or a far coil's phase, can raise the
/// residual a thousandfold. So the search only backs away from where that explodes, until steps
/// turn back.
class LineSearch : public NOX::LineSearch::Generic {
public:
  LineSearch(const Teuchos::RCP<NOX::GlobalData> &data, Teuchos::ParameterList &list)
      : lenient(data, polynomial(list.sublist("Lenient"), 1e6)),
        strict(data, polynomial(list.sublist("Strict"), 1)) {}

  bool compute(NOX::Abstract::Group &group, double &length, const NoxVector::Base &direction,
               const NOX::Solver::Generic &solver) override {
    return (dynamic_cast<const Group &>(group).work->has_turned_back ? strict : lenient)
        .compute(group, length, direction, solver);
  }

private:
  static Teuchos::ParameterList &polynomial(Teuchos::ParameterList &list,
                                            const double allowed_increase) {
    list.sublist("Polynomial")
        .set("Interpolation Type", "Quadratic")
        .set("Maximum Iteration for Increase", std::numeric_limits<int>::max())
        .set("Allowed Relative Increase", allowed_increase)
        .set("Min Bounds Factor", 0.3)
        .set("Max Iters", 5)
        .set("Recovery Step Type", "Last Computed Step");
    return list;
  }

  NOX::LineSearch::Polynomial lenient, strict;
};

Teuchos::RCP<Teuchos::ParameterList> nox_parameters() {
  auto list = silent_nox_parameters();
  list->sublist("Direction").sublist("Newton").set("Rescue Bad Newton Solve", false);
  list->sublist("Line Search")
      .set("Method", "User Defined")
      .set("User Defined Line Search Factory",
           Teuchos::rcp<NOX::LineSearch::UserDefinedFactory>(
               new NOX::LineSearch::UserDefinedFactoryT<LineSearch>));
  return list;
}

} // namespace

NewtonOutcome newton(NonlinearSystem &system, BorderedVector &x, const double tolerance,
                     const SolverSettings &settings) {
  const BorderedVector weights = system.equation_weights();
  Workspace work{system, weights, LinearSolver(settings, weights)};
  NOX::Solver::LineSearchBased solver(
      Teuchos::rcp(new Group(work, x)),
      Teuchos::rcp(new SmallStep(work, tolerance, settings.max_newton_steps)), nox_parameters());
  bool converged = false;
  try {
    converged = solver.solve() == NOX::StatusTest::Converged;
  } catch (const NoDirection &) {
    converged = false;
  }
  if (converged)
    x = NoxVector::of(solver.getSolutionGroup().getX());
  return {converged, static_cast<unsigned int>(solver.getNumIterations()), work.step_size};
}

} // namespace spirula
