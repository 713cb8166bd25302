#pragma once

// How a run ends. Code decides by these types, and messages are for people alone.

#include <spirula/base/errors.h>

#include <string>

namespace spirula {

enum class Outcome {
  unfinished,
  interrupted,
  converged,
  /// A simulation has reached its end, but no figure meets the tolerance.
  evolved,
  no_spiral,
  rigid_and_stable,
  no_result,
  bad_input,
  /// Past its time limit.
  late,
  /// Its process died, or it met a fault of the program.
  crashed
};

/// As in summary.json.
const char *name_of(Outcome outcome);
/// A name from a later release gives no_result.
Outcome outcome_named(const std::string &name);

/// It was shown that there is no such wave as was asked for, so another start could add nothing.
struct Verdict : NoResult {
  Verdict(const Outcome outcome, const std::string &message)
      : NoResult(message), outcome(outcome) {}

  Outcome outcome;
};

/// The user, a scheduler or a time limit asked the run to stop. Thrown on all ranks at once.
struct Interrupted : std::runtime_error {
  explicit Interrupted(
      const Outcome outcome = Outcome::interrupted,
      const std::string &message = "interrupted; --resume carries on from the checkpoint")
      : std::runtime_error(message), outcome(outcome) {}

  Outcome outcome;
};

/// A cause may be a clause or a whole sentence.
inline std::string with_full_stop(const std::string &cause) {
  return cause.empty() || cause.back() == '.' ? cause : cause + '.';
}

/// Whether it is of a kind that all of a run's ranks throw together.
bool is_met_by_all_ranks(const std::exception &failure);

struct Ending {
  /// Of a run that this has stopped.
  static Ending by(const std::exception &failure);

  /// Whether it answers the question that was asked.
  bool is_conclusive() const {
    return outcome == Outcome::converged || outcome == Outcome::no_spiral ||
           outcome == Outcome::rigid_and_stable;
  }

  Outcome outcome = Outcome::converged;
  /// In words.
  std::string status = "converged";
};

} // namespace spirula
