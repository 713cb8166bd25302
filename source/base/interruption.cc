#include "base/interruption.h"

#include "base/collective.h"

#include <fmt/core.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <optional>

namespace spirula {

namespace {

std::atomic<bool> stop_signal_seen = false, stop_answered = false;

using Clock = std::chrono::steady_clock;
std::optional<std::chrono::time_point<Clock, std::chrono::duration<double>>> deadline;
double time_limit = 0;

} // namespace

Deadline::Deadline(const double seconds) {
  time_limit = seconds;
  if (seconds > 0)
    deadline = Clock::now() + std::chrono::duration<double>(seconds);
}

Deadline::~Deadline() {
  deadline.reset();
  time_limit = 0;
}

double present_time_limit() {
  return time_limit;
}

void catch_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM})
    std::signal(signal, [](int /*signal*/) { stop_signal_seen = true; });
  // A file that outgrows its limit is then a failed write, like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

std::optional<Interrupted> requested_stop(MPI_Comm communicator) {
  enum Cause { none, lateness, signal };
  const int cause = mpi::max<int>(stop_signal_seen                       ? signal
                                  : deadline && Clock::now() > *deadline ? lateness
                                                                         : none,
                                  communicator);
  stop_answered = cause == signal;
  if (cause == lateness)
    return Interrupted(Outcome::late,
                       fmt::format("given up after Sweep/Time limit = {} seconds", time_limit));
  return cause == signal ? std::optional(Interrupted()) : std::nullopt;
}

void stop_if_requested(MPI_Comm communicator) {
  if (const std::optional<Interrupted> stop = requested_stop(communicator))
    throw Interrupted(*stop);
}

bool stop_is_unanswered() {
  return stop_signal_seen && !stop_answered;
}

} // namespace spirula
