#pragma once

// Ways to keep all ranks in step when only one of them reads something, or meets bad input.

#include <deal.II/base/mpi.h>

#include <functional>
#include <string>
#include <vector>

namespace spirula {

namespace mpi = dealii::Utilities::MPI;

bool is_first_rank(MPI_Comm communicator);

/// Whether something is so on every rank. Collective.
inline bool on_all_ranks(const bool is_so, MPI_Comm communicator) {
  return mpi::min(is_so ? 1 : 0, communicator) == 1;
}

/// A list of numbers for each rank.
using Parcels = std::vector<std::vector<double>>;

/// What the ranks have for this one. deal.II's some_to_some would serialise and compress them,
/// which takes longer than the work that they are for.
Parcels exchanged(const Parcels &outgoing, MPI_Comm communicator);

/// Runs an action on the first rank, and gives all ranks its text or its InputError.
std::string from_first_rank(MPI_Comm communicator, const std::function<std::string()> &action);

/// The same for a test.
bool holds_on_first_rank(MPI_Comm communicator, const std::function<bool()> &test);

/// Runs an action that does not communicate on every rank. If it throws InputError on any, all
/// throw the error of the lowest such rank.
void on_each_rank(MPI_Comm communicator, const std::function<void()> &action);

} // namespace spirula
