#include <spirula/base/collective.h>
#include <spirula/base/progress.h>
#include <spirula/base/timing.h>

#include <boost/algorithm/string/join.hpp>

#include <iostream>
#include <mutex>
#include <vector>

namespace spirula {

namespace {

/// Leaves a margin to the 10 s that the manual promises.
constexpr double longest_silence = 8;

bool is_printing = false;
std::recursive_mutex screen;
double last_printed = 0;
std::vector<std::string> activities;

} // namespace

void enable_printing() {
  is_printing = is_first_rank();
}

void print_progress(const std::string &line) {
  print_text(fmt::format("{:7.1f} s  {}\n", seconds_elapsed(), line));
}

void print_text(const std::string &text) {
  const std::lock_guard lock(screen);
  if (is_printing)
    std::cout << text << std::flush;
  last_printed = seconds_elapsed();
}

void print_warning(const std::string &warning) {
  if (is_printing)
    std::cerr << "spirula: warning: " << warning << std::endl;
}

Activity::Activity(const std::string &name) : name(name) {
  const std::lock_guard lock(screen);
  depth = activities.size();
  activities.push_back(name);
}

Activity::~Activity() {
  const std::lock_guard lock(screen);
  activities.resize(depth);
}

void Activity::reach(const std::string &position) {
  const std::lock_guard lock(screen);
  activities[depth] = name + ", " + position;
}

void break_silence() {
  const std::lock_guard lock(screen);
  if (seconds_elapsed() - last_printed > longest_silence)
    progress("  still {} ({})", activities.empty() ? "at work" : boost::join(activities, "; "),
             Timed::running_stage());
}

} // namespace spirula
