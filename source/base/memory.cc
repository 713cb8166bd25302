#include "base/memory.h"

#include <spirula/base/errors.h>

#include "base/collective.h"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>

#include <fstream>
#include <optional>

namespace spirula {

namespace {

using Path = std::filesystem::path;

constexpr double kilobyte = 1024, megabyte = kilobyte * kilobyte;

/// A smaller request is not worth the look at the system's files.
constexpr double least_to_check = 16 * megabyte;

const std::string advice = "Take a larger Mesh/Cell size or Mesh/Tolerance, a lower Mesh/Degree or "
                           "a smaller domain, or give the run more memory or more machines.";

/// The number that follows a key in a file, or that the file begins with.
std::optional<double> number_in_file(const Path &path, const std::string &key = "") {
  std::ifstream file(path);
  for (std::string word; word != key && file >> word;) {
  }
  double number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

void tighten(MemoryLeft &left, const double bytes, const std::string &limit) {
  if (bytes < left.bytes)
    left = {std::max(bytes, 0.), limit};
}

/// Every group above a process's own limits it too. Cached files give way, so they do not count.
void tighten_by_group(MemoryLeft &left, const Path &mount, const Path &own_group,
                      const char *limit_file, const char *usage_key) {
  for (Path group = own_group.relative_path();; group = group.parent_path()) {
    if (const auto limit = number_in_file(mount / group / limit_file))
      tighten(left, *limit - number_in_file(mount / group / "memory.stat", usage_key).value_or(0),
              "the control group of the job or container");
    if (group.empty())
      return;
  }
}

void tighten_by_process_limits(MemoryLeft &left) {
  for (const auto &[resource, usage_key, name] : {std::tuple(RLIMIT_AS, "VmSize:", "ulimit -v"),
                                                  std::tuple(RLIMIT_DATA, "VmData:", "ulimit -d")})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      tighten(left,
              static_cast<double>(limit.rlim_cur) -
                  kilobyte * number_in_file("/proc/self/status", usage_key).value_or(0),
              name);
}

unsigned int ranks_on_this_machine(MPI_Comm communicator) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const unsigned int count = mpi::n_mpi_processes(machine);
  MPI_Comm_free(&machine);
  return count;
}

/// Of all groups of ranks.
unsigned int known_ranks_on_this_machine = 1;

/// Memory that was freed, but that the system still counts as this process's.
double reusable_bytes() {
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
  return static_cast<double>(mallinfo2().fordblks);
#else
  return 0;
#endif
}

} // namespace

const std::string out_of_memory_message = "The memory ran out. " + advice;

MemoryLeft shared_memory_left(const Path &root) {
  MemoryLeft left;
  if (const auto available = number_in_file(root / "proc/meminfo", "MemAvailable:"))
    tighten(left,
            kilobyte *
                (*available + number_in_file(root / "proc/meminfo", "SwapFree:").value_or(0)),
            "the machine");
  // Each line is ID:CONTROLLERS:GROUP, and has no controllers in version 2.
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(groups, id, ':') &&
                                           std::getline(groups, controllers, ':') &&
                                           std::getline(groups, group);)
    if (controllers.empty())
      tighten_by_group(left, root / "sys/fs/cgroup", group, "memory.max", "anon");
    else if (controllers.find("memory") != std::string::npos)
      tighten_by_group(left, root / "sys/fs/cgroup/memory", group, "memory.limit_in_bytes",
                       "total_rss");
  return left;
}

void share_memory_with(MPI_Comm communicator) {
  known_ranks_on_this_machine = ranks_on_this_machine(communicator);
}

void require_memory(MPI_Comm communicator, const double bytes_on_all_ranks,
                    const std::string &purpose) {
  const unsigned int n_ranks = mpi::n_mpi_processes(communicator);
  const double needed = bytes_on_all_ranks / n_ranks;
  if (needed < least_to_check)
    return;
  MemoryLeft left = shared_memory_left();
  left.bytes /= std::max(ranks_on_this_machine(communicator), known_ranks_on_this_machine);
  tighten_by_process_limits(left);
  const auto least =
      mpi::min_max_avg(std::min(left.bytes + reusable_bytes(), needed), communicator);
  if (least.min < needed)
    throw NoResult(fmt::format(
        "{} needs about {:.0f} MB more memory{}, but {} leaves {:.0f} MB. {}", purpose,
        needed / megabyte, n_ranks > 1 ? " on each rank" : "",
        mpi::broadcast(communicator, left.limit, least.min_index), least.min / megabyte, advice));
}

double peak_memory_in_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * kilobyte / megabyte;
}

} // namespace spirula
