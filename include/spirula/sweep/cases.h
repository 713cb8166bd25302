#pragma once

// The cases of a sweep. Each is a run with its own directory, whose summary is all that says how it
// ended.

#include <spirula/reports/run.h>

#include <nlohmann/json.hpp>

namespace spirula {

class Cases {
public:
  /// A case, from nothing or from another's wave.
  struct Attempt {
    std::size_t number;
    std::optional<std::size_t> neighbour = std::nullopt;

    /// Within the sweep's directory.
    std::string folder() const;
  };

  explicit Cases(const Run &sweep) : sweep(sweep) {}

  /// The summary of an attempt that has ended for good. This rank reads it.
  std::optional<nlohmann::ordered_json> outcome_of(const Attempt &attempt) const;

  /// If a case has failed from nothing: the first case beside it in the grid that has converged.
  /// That does not hang on the order in which they were done. This rank reads the summaries.
  std::optional<std::size_t> helper_for(std::size_t number) const;

  /// Runs it to its end, on a group of ranks. Throws Interrupted on a signal.
  void perform(const Attempt &attempt, MPI_Comm group) const;

  /// The case's values, in words.
  std::string describe(std::size_t number) const;

  /// Whether a status gives an answer, so that another start could add nothing.
  static bool is_conclusive(const std::string &status);
  static bool denies_spiral(const std::string &status);

private:
  std::string status_if_late() const;

  const Run &sweep;
};

} // namespace spirula
