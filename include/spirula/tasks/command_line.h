#pragma once

#include <string>
#include <vector>

namespace spirula {

/// Does what the program's arguments say, on all ranks, and returns the exit status.
int run_command_line(const std::vector<std::string> &arguments);

} // namespace spirula
