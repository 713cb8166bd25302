#pragma once

#include <spirula/base/errors.h>

#include <deal.II/base/mpi.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <memory>
#include <string>
#include <vector>

namespace spirula {

/// A rigidly rotating spiral wave, for use in another deal.II program.
class Spiral {
public:
  /// Computes it as `Task = spiral` does, but prints and writes nothing. All ranks of
  /// MPI_COMM_WORLD call this together. Each assignment is a Path/To/Name=value, and overrides the
  /// parameter file, if there is one. Throws InputError or NoResult, on all ranks.
  explicit Spiral(const std::vector<std::string> &assignments = {},
                  const std::string &parameter_file = "");

  /// The same on the ranks of a communicator, which must outlive this object. Several communicators
  /// can each compute their own at once.
  Spiral(const std::vector<std::string> &assignments, const std::string &parameter_file,
         MPI_Comm communicator);

  /// The same with the communicator first. Being a template keeps `{}` from passing for one.
  template <typename Communicator,
            typename = std::enable_if_t<std::is_same_v<Communicator, MPI_Comm>>>
  explicit Spiral(Communicator communicator, const std::vector<std::string> &assignments = {},
                  const std::string &parameter_file = "")
      : Spiral(assignments, parameter_file, communicator) {}

  /// What the program would have printed about the input, such as a setting that has no effect.
  const std::vector<std::string> &warnings() const;

  double omega() const;
  /// Estimated, and absolute.
  double omega_error() const;

  /// A spiral that is pinned to a hole may have no tip. Then core_radius() and tip() throw
  /// NoResult.
  bool has_tip() const;
  double core_radius() const;

  /// In the plane.
  dealii::Point<2> tip() const;
  dealii::Point<2> centre() const;

  /// Continuous elements with a component for each species, on a distributed triangulation.
  const dealii::DoFHandler<2> &dof_handler() const;

  /// Maps the triangulation's cells into the plane, where those of an arm are bent.
  const dealii::Mapping<2> &mapping() const;

  /// With the values at hanging nodes and at ghosts.
  const dealii::LinearAlgebra::distributed::Vector<double> &solution() const;

private:
  struct Result;
  std::shared_ptr<const Result> result;
};

} // namespace spirula
