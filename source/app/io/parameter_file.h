#pragma once

// The syntax of parameter files and of --set. What the names mean is not known here, because a
// plugin that the input names brings names of its own, and a pipe can be read only once.

#include "app/io/files.h"

#include <set>

namespace spirula {

/// Where something was written.
struct Origin {
  /// Empty for the command line.
  Path file;
  std::size_t line = 0;
  /// What the paths of includes and plugins start from.
  Path directory;
  /// Whether a program wrote the file, which then has every parameter, used or not.
  bool is_listing = false;

  std::string text() const;

  /// Runs an action, and puts this place before its InputError.
  void blame(const std::function<void()> &action) const;
};

/// One thing that the input says.
struct Statement {
  /// The last two only claim that such a subsection or parameter exists.
  enum class Kind { setting, subsection, description };

  Kind kind;
  /// Path/To/Name, as it was typed.
  std::string path;
  std::string value;
  Origin origin;
};

/// All that the input says, in order, with its includes spliced in.
struct ParameterInput {
  /// A file in deal.II's format or in JSON, and then assignments like Path/To/Name=value.
  /// Collective: the first rank reads each file, once. Throws InputError.
  static ParameterInput read(MPI_Comm communicator, const Path &file,
                             const std::vector<std::string> &assignments);

  /// In a saved file, this comes before each `Path = value` that had no effect on its run.
  static constexpr const char *ineffective_mark = "# Without effect in this run: ";

  std::vector<Statement> statements;
  /// What came after those marks.
  std::set<std::string> known_ineffective;
  std::vector<std::string> warnings;
};

/// The statements in deal.II's long or short form of JSON. Throws InputError.
std::vector<Statement> statements_in_json(const std::string &text, Origin origin);

} // namespace spirula
