#include <spirula/base/interruption.h>

#include <deal.II/base/mpi.h>

#include <csignal>

namespace spirula {

namespace {

volatile std::sig_atomic_t stop_signal_seen = 0;

} // namespace

void catch_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM})
    std::signal(signal, [](int /*signal*/) { stop_signal_seen = 1; });
  // A file that outgrows its limit is then a failed write, like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_is_requested() {
  return dealii::Utilities::MPI::max(static_cast<int>(stop_signal_seen), MPI_COMM_WORLD) != 0;
}

} // namespace spirula
