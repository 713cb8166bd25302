#pragma once

// Ways to keep all ranks in step when only one of them reads something, or meets bad input.

#include <functional>
#include <string>

namespace spirula {

bool is_first_rank();

/// Runs an action on the first rank, and gives all ranks its text or its InputError.
std::string from_first_rank(const std::function<std::string()> &action);

/// Runs an action that does not communicate on every rank. If it throws InputError on any, all
/// throw the error of the lowest such rank.
void on_each_rank(const std::function<void()> &action);

} // namespace spirula
