#pragma once

#include <fmt/core.h>

namespace spirula {

/// Nothing is printed until this is called, as befits a library.
void enable_printing();

/// Prints a line on the first rank, after the time since the start.
void print_progress(const std::string &line);

/// Prints text on the first rank.
void print_text(const std::string &text);

template <typename... Arguments>
void progress(fmt::format_string<Arguments...> format, Arguments &&...arguments) {
  print_progress(fmt::format(format, std::forward<Arguments>(arguments)...));
}

} // namespace spirula
