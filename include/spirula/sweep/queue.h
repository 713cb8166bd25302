#pragma once

// Hands the numbers of cases to groups of ranks, as each becomes free.

#include <deal.II/base/mpi.h>

#include <optional>

namespace spirula {

/// No rank waits to serve the others: the counter is read and raised by one-sided communication.
class Queue {
public:
  /// Collective over all ranks, as is the destructor. Each rank names its own group.
  Queue(MPI_Comm all, MPI_Comm group, std::size_t size);
  ~Queue();
  Queue(const Queue &) = delete;
  Queue &operator=(const Queue &) = delete;

  /// Nothing once all are taken. Collective over the group.
  std::optional<std::size_t> take();

private:
  MPI_Comm group;
  std::size_t size;
  /// Null if there is only one group.
  MPI_Win window = MPI_WIN_NULL;
  unsigned long n_taken_alone = 0;
};

} // namespace spirula
