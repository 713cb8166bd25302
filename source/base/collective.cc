#include "base/collective.h"

#include <spirula/base/errors.h>

#include <fmt/core.h>

#include <numeric>
#include <optional>

namespace spirula {

namespace {

std::string broadcast(MPI_Comm communicator, std::string text, const unsigned int root) {
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, static_cast<int>(root), communicator);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, static_cast<int>(root), communicator);
  return text;
}

} // namespace

bool is_first_rank(MPI_Comm communicator) {
  return mpi::this_mpi_process(communicator) == 0;
}

Parcels exchanged(const Parcels &outgoing, MPI_Comm communicator) {
  std::vector<int> sent_counts, counts(outgoing.size());
  std::vector<double> sent;
  for (const std::vector<double> &parcel : outgoing) {
    sent_counts.push_back(static_cast<int>(parcel.size()));
    sent.insert(sent.end(), parcel.begin(), parcel.end());
  }
  MPI_Alltoall(sent_counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, communicator);
  const auto starts_of = [](const std::vector<int> &sizes) {
    std::vector<int> starts(sizes.size() + 1, 0);
    std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
    return starts;
  };
  const std::vector<int> sent_starts = starts_of(sent_counts), starts = starts_of(counts);
  std::vector<double> received(starts.back());
  MPI_Alltoallv(sent.data(), sent_counts.data(), sent_starts.data(), MPI_DOUBLE, received.data(),
                counts.data(), starts.data(), MPI_DOUBLE, communicator);
  Parcels incoming(outgoing.size());
  for (std::size_t rank = 0; rank < incoming.size(); ++rank)
    incoming[rank].assign(received.begin() + starts[rank], received.begin() + starts[rank + 1]);
  return incoming;
}

std::string from_first_rank(MPI_Comm communicator, const std::function<std::string()> &action) {
  std::string text;
  on_each_rank(communicator, [&] { text = is_first_rank(communicator) ? action() : ""; });
  return broadcast(communicator, text, 0);
}

bool holds_on_first_rank(MPI_Comm communicator, const std::function<bool()> &test) {
  return !from_first_rank(communicator, [&] { return test() ? "yes" : ""; }).empty();
}

void on_each_rank(MPI_Comm communicator, const std::function<void()> &action) {
  std::optional<std::string> complaint;
  try {
    action();
  } catch (const InputError &error) {
    complaint = error.what();
  }
  const unsigned int n_ranks = mpi::n_mpi_processes(communicator);
  const unsigned int lowest =
      mpi::min(complaint ? mpi::this_mpi_process(communicator) : n_ranks, communicator);
  if (lowest == n_ranks)
    return;
  const std::string message = broadcast(communicator, complaint.value_or(""), lowest);
  throw InputError(lowest == 0 ? message : fmt::format("on rank {}: {}", lowest, message));
}

} // namespace spirula
