#pragma once

// What a run says about itself while it works.

#include <fmt/core.h>

#include <string>

namespace spirula {

/// Nothing is printed until this is called, as befits a library.
void enable_printing();

/// Prints a line on the first rank, after the time since the start.
void print_progress(const std::string &line);

/// Prints text on the first rank.
void print_text(const std::string &text);

/// Prints to the standard error of the first rank.
void print_warning(const std::string &warning);

template <typename... Arguments>
void progress(fmt::format_string<Arguments...> format, Arguments &&...arguments) {
  print_progress(fmt::format(format, std::forward<Arguments>(arguments)...));
}

/// Names the long loop of its scope, and how far that has come, for break_silence to print.
class Activity {
public:
  explicit Activity(const std::string &name);
  ~Activity();
  Activity(const Activity &) = delete;
  Activity &operator=(const Activity &) = delete;

  void reach(const std::string &position);

private:
  std::string name;
  std::size_t depth;
};

/// Prints the current activities, if nothing has been printed for some seconds. Any thread may call
/// this.
void break_silence();

} // namespace spirula
