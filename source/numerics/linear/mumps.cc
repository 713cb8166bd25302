#include <spirula/base/errors.h>

#include "base/memory.h"
#include "numerics/linear/preconditioner.h"

#include <deal.II/base/mpi.h>

#include <fmt/core.h>

#include <numeric>

#ifdef SPIRULA_WITH_MUMPS
#include <dmumps_c.h>

namespace spirula {

namespace {

/// MUMPS with the matrix, the right-hand sides and the solutions all distributed.
class Mumps : public Preconditioner {
public:
  Mumps() = default;
  Mumps(const Mumps &) = delete;
  Mumps &operator=(const Mumps &) = delete;

  ~Mumps() override {
    // Ending is collective, and an exception may be unwinding this rank alone.
    if (partitioner && (std::uncaught_exceptions() == 0 || partitioner->n_mpi_processes() == 1))
      run(Job::end);
  }

  bool factorize(const SplitMatrix &matrix) override {
    if (!partitioner)
      analyse(matrix);
    // MUMPS reads the values in place: they are one array, in the order of the iterators.
    if (!rows.empty())
      mumps.a_loc = &const_cast<SplitMatrix &>(matrix).local.diag_element(0);
    return factorize_values();
  }

  void solve(const dealii::ArrayView<Vector> &vectors) override {
    while (!try_to_solve(vectors))
      if (!widen_workspace() || !factorize_values())
        throw failure();
  }

  bool is_exact() const override { return true; }

private:
  enum class Job { end = -2, begin = -1, analyse = 1, factorize = 2, solve = 3 };
  static constexpr int singular = -10;

  /// The errors for which MUMPS's manual says to raise ICNTL(14): the workspaces of integers and of
  /// reals, and the buffers to send and to receive, were sized from too low a guess at the
  /// pivoting.
  bool workspace_is_short() const {
    return contains(std::array{-8, -9, -11, -14, -15, -17, -20}, status());
  }

  bool allocation_failed() const { return contains(std::array{-5, -7, -13}, status()); }

  /// False if it is so wide already that the matrix must be to blame.
  bool widen_workspace() {
    constexpr int most_spare_percent = 5000;
    if (control(14) >= most_spare_percent)
      return false;
    control(14) *= 2;
    return true;
  }

  bool factorize_values() {
    do
      run(Job::factorize);
    while (workspace_is_short() && widen_workspace());
    if (status() == singular || workspace_is_short())
      return false;
    require_success();
    solution_rows.assign(mumps.info[22], 0);
    routes_known = false;
    return true;
  }

  /// False, with the vectors unchanged, if the workspace is short.
  bool try_to_solve(const dealii::ArrayView<Vector> &vectors) {
    const std::size_t n_owned = owned_rows.size();
    const std::size_t n_solved = solution_rows.size();
    // MUMPS wants arrays even from a rank that has no rows.
    const std::size_t stride = std::max<std::size_t>(n_solved, 1);
    std::vector<double> right_sides(n_owned * vectors.size() + 1);
    std::vector<double> solutions(stride * vectors.size());
    solution_rows.reserve(stride);
    for (unsigned int k = 0; k < vectors.size(); ++k)
      std::copy(vectors[k].begin(), vectors[k].end(), &right_sides[k * n_owned]);

    mumps.nrhs = static_cast<int>(vectors.size());
    mumps.nloc_rhs = mumps.lrhs_loc = static_cast<int>(n_owned);
    mumps.irhs_loc = owned_rows.data();
    mumps.rhs_loc = right_sides.data();
    mumps.lsol_loc = static_cast<int>(stride);
    mumps.isol_loc = solution_rows.data();
    mumps.sol_loc = solutions.data();
    run(Job::solve);
    if (workspace_is_short())
      return false;
    require_success();

    for (unsigned int k = 0; k < vectors.size(); ++k)
      send_to_owners(&solutions[k * stride], vectors[k]);
    return true;
  }

  int &control(const int number) { return mumps.icntl[number - 1]; }
  int status() const { return mumps.infog[0]; }

  void run(const Job job) {
    mumps.job = static_cast<int>(job);
    dmumps_c(&mumps);
  }

  std::runtime_error failure() const {
    return std::runtime_error(
        fmt::format("MUMPS failed with INFOG = {}, {}.", status(), mumps.infog[1]));
  }

  /// All ranks have the same status.
  void require_success() const {
    if (allocation_failed())
      throw NoResult(out_of_memory_message);
    if (status() < 0)
      throw failure();
  }

  void analyse(const SplitMatrix &matrix) {
    partitioner = matrix.partitioner;
    mumps.par = 1;
    mumps.comm_fortran = MPI_Comm_c2f(partitioner->get_mpi_communicator());
    run(Job::begin);
    control(1) = control(2) = control(3) = -1; // silent
    control(6) = 0;                            // no permutation by values, which come later
    control(7) = 2;                            // approximate minimum fill
    control(8) = 0;                            // no scaling, which costs a third of the time
    control(14) = 30;                          // percentage of spare workspace
    control(18) = 3;                           // distributed matrix
    control(20) = 10;                          // distributed right-hand sides
    control(21) = 1;                           // distributed solutions

    std::vector<int> global(matrix.local.m());
    for (unsigned int i = 0; i < global.size(); ++i)
      global[i] = static_cast<int>(partitioner->local_to_global(i)) + 1;
    owned_rows.assign(global.begin(), global.begin() + partitioner->locally_owned_size());

    const dealii::SparsityPattern &pattern = matrix.local.get_sparsity_pattern();
    rows.reserve(pattern.n_nonzero_elements());
    columns.reserve(pattern.n_nonzero_elements());
    for (unsigned int row = 0; row < global.size(); ++row)
      for (unsigned int k = 0, length = pattern.row_length(row); k < length; ++k) {
        rows.push_back(global[row]);
        columns.push_back(global[pattern.column_number(row, k)]);
      }
    mumps.n = static_cast<int>(partitioner->size());
    mumps.nnz_loc = static_cast<MUMPS_INT8>(rows.size());
    mumps.irn_loc = rows.data();
    mumps.jcn_loc = columns.data();
    run(Job::analyse);
    require_success();
  }

  /// MUMPS leaves each entry of a solution on the rank that eliminated it.
  void send_to_owners(const double *solution, Vector &vector) {
    if (!routes_known) {
      dealii::IndexSet solved(partitioner->size());
      if (partitioner->n_mpi_processes() > 1) {
        std::vector<unsigned int> sorted(solution_rows.begin(), solution_rows.end());
        std::sort(sorted.begin(), sorted.end());
        for (unsigned int &row : sorted)
          --row;
        solved.add_indices(sorted.begin(), sorted.end());
      }
      parcel.reinit(partitioner->locally_owned_range(), solved,
                    partitioner->get_mpi_communicator());
      routes.clear();
      for (const int row : solution_rows)
        routes.push_back(parcel.get_partitioner()->global_to_local(row - 1));
      routes_known = true;
    }
    parcel = 0;
    for (unsigned int i = 0; i < routes.size(); ++i)
      parcel.local_element(routes[i]) = solution[i];
    parcel.compress(dealii::VectorOperation::add);
    vector.zero_out_ghost_values();
    std::copy(parcel.begin(), parcel.end(), vector.begin());
  }

  DMUMPS_STRUC_C mumps{};
  std::shared_ptr<const Partitioner> partitioner;
  std::vector<int> rows, columns, owned_rows, solution_rows;
  Vector parcel;
  std::vector<unsigned int> routes;
  bool routes_known = false;
};

} // namespace

bool has_mumps() {
  return true;
}

std::unique_ptr<Preconditioner> make_mumps() {
  return std::make_unique<Mumps>();
}

} // namespace spirula

#else

bool spirula::has_mumps() {
  return false;
}

std::unique_ptr<spirula::Preconditioner> spirula::make_mumps() {
  throw std::logic_error("This program was built without MUMPS.");
}

#endif
