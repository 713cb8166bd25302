#include "app/sweep/post.h"

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

/// deal.II's own begin at 200, and a run has no other messages on this communicator.
constexpr int post_tag = 1;

} // namespace

Post::Post(MPI_Comm communicator)
    : communicator(communicator), n_open(mpi::n_mpi_processes(communicator)) {}

void Post::send(std::string text) {
  const std::string &kept = sent.emplace_back(std::move(text));
  MPI_Isend(kept.data(), static_cast<int>(kept.size()), MPI_CHAR, 0, post_tag, communicator,
            &requests.emplace_back());
}

std::optional<std::string> Post::receive() {
  const bool waits = !sent.empty() && sent.back().empty();
  while (n_open > 0) {
    MPI_Status status;
    int has_come = 1, size = 0;
    waits ? MPI_Probe(MPI_ANY_SOURCE, post_tag, communicator, &status)
          : MPI_Iprobe(MPI_ANY_SOURCE, post_tag, communicator, &has_come, &status);
    if (has_come == 0)
      break;
    MPI_Get_count(&status, MPI_CHAR, &size);
    std::string text(size, '\0');
    MPI_Recv(text.data(), size, MPI_CHAR, status.MPI_SOURCE, post_tag, communicator,
             MPI_STATUS_IGNORE);
    if (size > 0)
      return text;
    --n_open;
  }
  return std::nullopt;
}

void Post::finish() {
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

} // namespace spirula
