#include <spirula/base/errors.h>
#include <spirula/io/output_directory.h>
#include <spirula/io/progress.h>

#include <unistd.h>

#include <cstring>

namespace spirula {

namespace {

namespace fs = std::filesystem;

/// Everything that a run can write. The first two move first, as they would describe a mere part.
constexpr std::array own_names{"summary.json",  "checkpoint", "parameters.prm", "solution.pvd",
                               "core.pvd",      "steps",      "branch.csv",     "convergence.csv",
                               "evolution.csv", "pulse.csv",  "dispersion.csv"};

[[noreturn]] void refuse(const Path &directory, const std::string &cause) {
  throw InputError(
      fmt::format("Output directory: cannot write to {}: {}.", directory.string(), cause));
}

} // namespace

void check_output_directory(const Path &directory) {
  from_first_rank([&] {
    std::error_code error;
    Path existing = fs::absolute(directory, error);
    if (directory.empty() || error)
      refuse(directory, "it has no name");
    while (!fs::exists(fs::symlink_status(existing, error)) && existing.has_relative_path()) {
      if (error && error != std::errc::no_such_file_or_directory &&
          error != std::errc::not_a_directory)
        refuse(directory, error.message());
      existing = existing.parent_path();
    }
    if (!fs::is_directory(existing, error))
      refuse(directory, existing.string() + " is not a directory");
    std::string probe = (existing / ".spirula-XXXXXX").string();
    const int file = mkstemp(probe.data());
    if (file < 0 && errno != ENOSPC)
      refuse(directory, std::strerror(errno));
    if (file >= 0) {
      close(file);
      unlink(probe.c_str());
    }
    return std::string();
  });
}

void start_output_directory(const Path &directory) {
  from_first_rank([&] {
    fs::create_directories(directory);
    Path earlier;
    for (unsigned int k = 1; earlier.empty() || fs::exists(earlier); ++k)
      earlier = directory / "earlier" / std::to_string(k);
    for (const char *name : own_names)
      if (fs::exists(directory / name)) {
        if (fs::create_directories(earlier))
          progress("moving the earlier results to {}", earlier.string());
        fs::rename(directory / name, earlier / name);
      }
    return std::string();
  });
}

} // namespace spirula
