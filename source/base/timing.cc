#include <spirula/base/timing.h>

#include <fmt/core.h>
#include <sys/resource.h>

#include <atomic>
#include <chrono>

namespace spirula {

namespace {

const auto load_time = std::chrono::steady_clock::now();
std::map<std::string, Timed::Total> stage_totals;
std::atomic<const char *> current_stage = nullptr;
double running_since = 0;

void switch_to(const char *stage) {
  const double now = seconds_elapsed();
  if (current_stage != nullptr)
    stage_totals[current_stage.load()].seconds += now - running_since;
  current_stage = stage;
  running_since = now;
}

} // namespace

Timed::Timed(const char *stage) : outer(current_stage) {
  switch_to(stage);
  ++stage_totals[stage].calls;
}

Timed::~Timed() {
  switch_to(outer);
}

const char *Timed::running_stage() {
  const char *stage = current_stage;
  return stage != nullptr ? stage : "other";
}

const std::map<std::string, Timed::Total> &Timed::totals() {
  return stage_totals;
}

std::string timing_table() {
  std::multimap<double, std::string, std::greater<>> lines;
  for (const auto &[stage, total] : stage_totals)
    lines.emplace(total.seconds,
                  fmt::format("  {:<22}{:>9.3f}{:>9}\n", stage, total.seconds, total.calls));
  std::string table = fmt::format("  {:<22}{:>9}{:>9}\n", "stage", "seconds", "calls");
  for (const auto &line : lines)
    table += line.second;
  return table;
}

double seconds_elapsed() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - load_time).count();
}

double peak_memory_in_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

} // namespace spirula
