#include <spirula/base/interruption.h>

#include <atomic>
#include <csignal>

namespace spirula {

namespace {

std::atomic<bool> stop_signal_seen = false, stop_answered = false;

} // namespace

void catch_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM})
    std::signal(signal, [](int /*signal*/) { stop_signal_seen = true; });
  // A file that outgrows its limit is then a failed write, like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_is_requested(MPI_Comm communicator) {
  stop_answered = dealii::Utilities::MPI::max(stop_signal_seen ? 1 : 0, communicator) != 0;
  return stop_answered;
}

void stop_if_requested(MPI_Comm communicator) {
  if (stop_is_requested(communicator))
    throw Interrupted();
}

bool stop_is_unanswered() {
  return stop_signal_seen && !stop_answered;
}

} // namespace spirula
