#include <spirula/base/interruption.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <optional>

namespace spirula {

namespace {

std::atomic<bool> stop_signal_seen = false, stop_answered = false;

using Clock = std::chrono::steady_clock;
std::optional<std::chrono::time_point<Clock, std::chrono::duration<double>>> deadline;

} // namespace

Deadline::Deadline(const double seconds) {
  if (seconds > 0)
    deadline = Clock::now() + std::chrono::duration<double>(seconds);
}

Deadline::~Deadline() {
  deadline.reset();
}

void catch_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM})
    std::signal(signal, [](int /*signal*/) { stop_signal_seen = true; });
  // A file that outgrows its limit is then a failed write, like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_is_requested(MPI_Comm communicator) {
  enum Cause { none, lateness, signal };
  const int cause =
      dealii::Utilities::MPI::max<int>(stop_signal_seen                       ? signal
                                       : deadline && Clock::now() > *deadline ? lateness
                                                                              : none,
                                       communicator);
  stop_answered = cause == signal;
  return cause != none;
}

void stop_if_requested(MPI_Comm communicator) {
  if (stop_is_requested(communicator))
    throw Interrupted();
}

bool stop_is_unanswered() {
  return stop_signal_seen && !stop_answered;
}

} // namespace spirula
