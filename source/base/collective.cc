#include <spirula/base/collective.h>
#include <spirula/base/errors.h>

#include <deal.II/base/mpi.h>

#include <fmt/core.h>

#include <optional>

namespace spirula {

namespace {

namespace mpi = dealii::Utilities::MPI;

std::string broadcast(std::string text, const unsigned int root) {
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, static_cast<int>(root), MPI_COMM_WORLD);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, static_cast<int>(root), MPI_COMM_WORLD);
  return text;
}

} // namespace

bool is_first_rank() {
  return mpi::this_mpi_process(MPI_COMM_WORLD) == 0;
}

std::string from_first_rank(const std::function<std::string()> &action) {
  std::string text;
  on_each_rank([&] { text = is_first_rank() ? action() : ""; });
  return broadcast(text, 0);
}

void on_each_rank(const std::function<void()> &action) {
  std::optional<std::string> complaint;
  try {
    action();
  } catch (const InputError &error) {
    complaint = error.what();
  }
  const unsigned int n_ranks = mpi::n_mpi_processes(MPI_COMM_WORLD);
  const unsigned int lowest =
      mpi::min(complaint ? mpi::this_mpi_process(MPI_COMM_WORLD) : n_ranks, MPI_COMM_WORLD);
  if (lowest == n_ranks)
    return;
  const std::string message = broadcast(complaint.value_or(""), lowest);
  throw InputError(lowest == 0 ? message : fmt::format("on rank {}: {}", lowest, message));
}

} // namespace spirula
