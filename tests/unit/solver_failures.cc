#include <spirula/base/errors.h>

#include "discretization/domains/disk.h"
#include "numerics/linear/cell_matrix.h"
#include "numerics/linear/linear_solver.h"
#include "support.h"

#ifdef SPIRULA_WITH_MUMPS
#include "numerics/linear/condensation.h"

#include <dlfcn.h>
#include <dmumps_c.h>

namespace {

/// An error that one of MUMPS's jobs reports, for as long as the spare workspace is below 100%.
struct {
  int job = 0, status = 0;
  unsigned int count = 0;
} fault;

} // namespace

/// Stands between the library and MUMPS, whose real failures take huge matrices.
extern "C" void dmumps_c(DMUMPS_STRUC_C *dmumps_par) {
  reinterpret_cast<decltype(&dmumps_c)>(dlsym(RTLD_NEXT, "dmumps_c"))(dmumps_par);
  if (dmumps_par->job == fault.job && dmumps_par->icntl[13] < 100) {
    dmumps_par->infog[0] = fault.status;
    ++fault.count;
  }
}
#endif

namespace spirula::test {

namespace {

/// log x = 0 at each unknown. From x = 5, a full Newton step leads to a negative x.
class Logarithms : public NonlinearSystem {
public:
  Logarithms()
      : space(make_ring_space(world(), {0, 1, 2}, 1, 1)),
        block(std::make_shared<CellMatrix>(*space)), matrix(block, 0) {}

  BorderedVector constant(const double value) const {
    BorderedVector x(space->partitioner, 0);
    x.field = value;
    return x;
  }

  BorderedVector residual(const BorderedVector &x) const override {
    return constant(std::log(x.field[0]));
  }

  BorderedMatrix &jacobian(const BorderedVector &x) override {
    for (unsigned int cell = 0; cell < 2; ++cell)
      block->of(cell)[0] = 1 / x.field[0];
    return matrix;
  }

  BorderedVector equation_weights() const override { return constant(1); }
  double size_of(const BorderedVector &step) const override {
    return step.field.linfty_norm() / 10;
  }

private:
  std::shared_ptr<const Space> space;
  std::shared_ptr<CellMatrix> block;
  BorderedMatrix matrix;
};

TEST(Newton, BacksAwayFromAResidualThatIsNotANumber) {
  Logarithms system;
  BorderedVector x = system.constant(5);
  ASSERT_TRUE(newton(system, x, 1e-8, {}).converged);
  EXPECT_NEAR(x.field[0], 1, 1e-10);
  x = system.constant(-1);
  EXPECT_FALSE(newton(system, x, 1e-8, {}).converged);
}

/// Each cell's matrix is the identity, so all interiors can be eliminated.
class SparseSolver : public testing::Test {
protected:
  SparseSolver() : matrix(*space) {
    for (unsigned int cell = 0; cell < space->n_cells(); ++cell)
      for (std::size_t k = 0; k < matrix.cell_size; ++k)
        matrix.of(cell)[k * (matrix.cell_size + 1)] = 1;
  }

  using Kind = SolverSettings::Preconditioner;

  Condensation inverse_by(const Kind kind) const { return {*space, {0, 1}, {kind}}; }

  const std::shared_ptr<const Space> space =
      uneven_space(std::make_shared<Disk>(1, Anchor::core), 2, 1);
  CellMatrix matrix;
};

TEST_F(SparseSolver, ReportsASingularMatrix) {
  for (const Kind kind : {Kind::automatic, Kind::schwarz})
    EXPECT_TRUE(inverse_by(kind).factorize(matrix));
  for (unsigned int cell = 0; cell < space->n_cells(); ++cell)
    for (const unsigned int k : space->places_of({0}))
      matrix.of(cell)[k * (matrix.cell_size + 1)] = space->is_interior[k] ? 1 : 0;
  for (const Kind kind : {Kind::automatic, Kind::schwarz})
    EXPECT_FALSE(inverse_by(kind).factorize(matrix));
}

TEST_F(SparseSolver, IsNotReachedIfACellsInteriorIsSingular) {
  const std::size_t k = std::find(space->is_interior.begin(), space->is_interior.end(), true) -
                        space->is_interior.begin();
  for (unsigned int cell = 0; cell < space->n_cells(); ++cell)
    matrix.of(cell)[k * (matrix.cell_size + 1)] = 0;
  EXPECT_FALSE(inverse_by(Kind::schwarz).factorize(matrix));
}

#ifdef SPIRULA_WITH_MUMPS
TEST_F(SparseSolver, WidensMumpsWorkspaceWhenItIsShort) {
  constexpr int factorize = 2, solve = 3;
  const Vector exact = space->by_species({1, 2});
  for (const auto &[job, status] :
       {std::pair(factorize, -8), std::pair(factorize, -9), std::pair(factorize, -17),
        std::pair(factorize, -20), std::pair(solve, -11), std::pair(solve, -20)}) {
    fault = {job, status, 0};
    Vector x = exact;
    matrix.vmult(x, exact);
    Condensation inverse = inverse_by(Kind::mumps);
    ASSERT_TRUE(inverse.factorize(matrix)) << status;
    inverse.solve({&x, 1});
    space->make_continuous(x);
    x -= exact;
    EXPECT_LT(x.linfty_norm(), 1e-12) << status;
    EXPECT_EQ(fault.count, 2) << status;
  }
  fault = {factorize, -13, 0};
  EXPECT_THROW(inverse_by(Kind::mumps).factorize(matrix), NoResult);
  fault = {};
}
#endif

} // namespace

} // namespace spirula::test
