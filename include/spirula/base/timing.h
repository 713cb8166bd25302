#pragma once

#include <map>
#include <string>

namespace spirula {

/// Books the wall time of its scope to a named stage. The time of a nested scope goes to the inner
/// stage alone, so that the stages add up to the whole. Never communicates.
class Timed {
public:
  struct Total {
    double seconds = 0;
    unsigned int calls = 0;
  };

  explicit Timed(const char *stage);
  ~Timed();
  Timed(const Timed &) = delete;
  Timed &operator=(const Timed &) = delete;

  static const std::map<std::string, Total> &totals();

  /// Any thread may ask.
  static const char *running_stage();

private:
  const char *outer;
};

/// The time of each stage on this rank, longest first.
std::string timing_table();

/// Wall time since the library was loaded.
double seconds_elapsed();

double peak_memory_in_megabytes();

} // namespace spirula
