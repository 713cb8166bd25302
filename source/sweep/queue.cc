#include <spirula/base/collective.h>
#include <spirula/sweep/queue.h>

namespace spirula {

Queue::Queue(MPI_Comm all, MPI_Comm group, const std::size_t size) : group(group), size(size) {
  if (dealii::Utilities::MPI::n_mpi_processes(all) ==
      dealii::Utilities::MPI::n_mpi_processes(group))
    return;
  unsigned long *counter = nullptr;
  MPI_Win_allocate(sizeof(unsigned long), sizeof(unsigned long), MPI_INFO_NULL, all, &counter,
                   &window);
  *counter = 0;
  MPI_Win_fence(MPI_MODE_NOSUCCEED, window);
}

Queue::~Queue() {
  // After a failure of one rank alone, the others would never come to free it.
  if (window != MPI_WIN_NULL && std::uncaught_exceptions() == 0)
    MPI_Win_free(&window);
}

std::optional<std::size_t> Queue::take() {
  unsigned long number = n_taken_alone++;
  if (window != MPI_WIN_NULL && is_first_rank(group)) {
    const unsigned long one = 1;
    MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, window);
    MPI_Fetch_and_op(&one, &number, MPI_UNSIGNED_LONG, 0, 0, MPI_SUM, window);
    MPI_Win_unlock(0, window);
  }
  MPI_Bcast(&number, 1, MPI_UNSIGNED_LONG, 0, group);
  return number < size ? std::optional(number) : std::nullopt;
}

} // namespace spirula
