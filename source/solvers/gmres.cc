#include <spirula/solvers/gmres.h>
#include <spirula/solvers/tpetra_types.h>

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

namespace spirula {

namespace {

// In a Tpetra vector, the border follows the field of rank 0.

bool holds_border(const BorderedVector &vector) {
  return vector.field.get_partitioner()->this_mpi_process() == 0;
}

void pack(const BorderedVector &from, tpetra::MultiVector &to) {
  const auto data = to.getDataNonConst(0);
  double *end = std::copy(from.field.begin(), from.field.end(), data.get());
  if (holds_border(from))
    std::copy(from.border.begin(), from.border.end(), end);
}

void unpack(const tpetra::MultiVector &from, BorderedVector &to) {
  const auto data = from.getData(0);
  to.field.zero_out_ghost_values();
  std::copy_n(data.get(), to.field.locally_owned_size(), to.field.begin());
  if (holds_border(to))
    std::copy_n(data.get() + to.field.locally_owned_size(), to.border.size(), to.border.begin());
  MPI_Bcast(to.border.data(), static_cast<int>(to.border.size()), MPI_DOUBLE, 0,
            to.field.get_mpi_communicator());
}

class PackedOperator : public tpetra::Operator {
public:
  PackedOperator(const LinearMap &action, Teuchos::RCP<const tpetra::Map> map,
                 const BorderedVector &shape)
      : action(action), map(std::move(map)), argument(shape), result(shape) {}

  Teuchos::RCP<const tpetra::Map> getDomainMap() const override { return map; }
  Teuchos::RCP<const tpetra::Map> getRangeMap() const override { return map; }

  /// Belos asks for y = Op x only, one vector at a time.
  void apply(const tpetra::MultiVector &x, tpetra::MultiVector &y, Teuchos::ETransp /*mode*/,
             double /*alpha*/, double /*beta*/) const override {
    unpack(x, argument);
    action(result, argument);
    pack(result, y);
  }

private:
  const LinearMap &action;
  Teuchos::RCP<const tpetra::Map> map;
  mutable BorderedVector argument, result;
};

} // namespace

unsigned int flexible_gmres(const LinearMap &matrix, const LinearMap &preconditioner,
                            const BorderedVector &right_side, BorderedVector &solution,
                            const double tolerance, const unsigned int max_iterations) {
  const auto map = tpetra::make_map(right_side.field.locally_owned_size() +
                                        (holds_border(right_side) ? right_side.border.size() : 0),
                                    right_side.field.get_mpi_communicator());
  const auto x = Teuchos::rcp(new tpetra::MultiVector(map, 1));
  const auto b = Teuchos::rcp(new tpetra::MultiVector(map, 1));
  pack(right_side, *b);

  const auto problem =
      Teuchos::rcp(new Belos::LinearProblem<double, tpetra::MultiVector, tpetra::Operator>(
          Teuchos::rcp(new PackedOperator(matrix, map, right_side)), x, b));
  problem->setRightPrec(Teuchos::rcp(new PackedOperator(preconditioner, map, right_side)));
  problem->setInitResVec(b);
  problem->setProblem();

  const auto list = Teuchos::parameterList();
  list->set("Flexible Gmres", true);
  list->set("Convergence Tolerance", tolerance);
  list->set("Maximum Iterations", static_cast<int>(max_iterations));
  list->set("Num Blocks", static_cast<int>(std::min(max_iterations, 200U)));
  list->set("Output Stream", Teuchos::rcp<std::ostream>(new Teuchos::oblackholestream));
  Belos::BlockGmresSolMgr<double, tpetra::MultiVector, tpetra::Operator> solver(problem, list);
  try {
    solver.solve();
  } catch (const Belos::BelosError &) {
    // A NaN or a breakdown, which all ranks see alike. The true residual will show it.
  }
  solution = right_side;
  unpack(*x, solution);
  return solver.getNumIters();
}

} // namespace spirula
