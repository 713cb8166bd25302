#pragma once

#include <spirula/solvers/bordered.h>
#include <spirula/solvers/settings.h>

namespace spirula {

/// An exact or approximate inverse of the sparse block. All of its matrices share one pattern.
class Preconditioner {
public:
  virtual ~Preconditioner() = default;

  /// False, on all ranks, if the matrix is singular.
  virtual bool factorize(const SplitMatrix &matrix) = 0;

  /// Overwrites each right-hand side with its solution.
  virtual void solve(const dealii::ArrayView<Vector> &vectors) = 0;

  virtual bool is_exact() const = 0;
};

bool has_mumps();
std::unique_ptr<Preconditioner> make_mumps();
std::unique_ptr<Preconditioner> make_schwarz(const SolverSettings &settings);

} // namespace spirula
