#pragma once

// Stopping on a signal. A signal goes to a process, so it stops every run in that.

#include <deal.II/base/mpi.h>

#include <stdexcept>

namespace spirula {

/// The user or a scheduler asked the run to stop. Thrown on all ranks at once.
class Interrupted : public std::runtime_error {
public:
  Interrupted() : std::runtime_error("interrupted; --resume carries on from the checkpoint") {}
};

/// Makes SIGINT and SIGTERM ask for a stop, in place of ending the process.
void catch_stop_signals();

/// While one of these lasts, this process counts as asked to stop after so many seconds, unless
/// that is 0.
class Deadline {
public:
  explicit Deadline(double seconds);
  ~Deadline();
  Deadline(const Deadline &) = delete;
  Deadline &operator=(const Deadline &) = delete;
};

/// Whether any rank has been asked to stop. Collective.
bool stop_is_requested(MPI_Comm communicator);

/// Throws Interrupted if one has. Collective.
void stop_if_requested(MPI_Comm communicator);

/// Whether this rank has been asked to stop, and has not yet looked. Any thread may ask.
bool stop_is_unanswered();

} // namespace spirula
