#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace spirula {

using Path = std::filesystem::path;

bool is_first_rank();

/// Runs an action on the first rank, and gives all ranks its text or its InputError.
std::string from_first_rank(const std::function<std::string()> &action);

std::string read_file(const Path &path);

/// Writes a file under another name, flushes it to the disk, and only then renames it. A reader
/// sees the old content or the new, never a part. Throws if anything fails.
void replace_file(const Path &path, const std::string &content);

} // namespace spirula
