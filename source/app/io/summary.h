#pragma once

// A run's results, by name.

#include "base/error_bar.h"
#include "base/outcome.h"

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace spirula {

std::string stability_in_words(std::optional<bool> is_stable);

/// The results of a run, for `summary.json` and for the closing lines on the screen.
class Summary {
public:
  using Value =
      std::variant<double, unsigned int, bool, std::string, std::vector<double>,
                   std::vector<std::string>, std::vector<bool>, std::vector<std::vector<double>>,
                   std::map<std::string, double>, std::map<std::string, std::vector<double>>>;

  /// An entry with a label is also shown on the screen.
  void set(const std::string &key, Value value, const std::string &label = "");

  /// Sets `key` and `key`_error, and shows the digits that the error warrants.
  void set_with_error(const std::string &key, double value, double error, const std::string &label);
  void set_with_error(const std::string &key, const Measured &figure, const std::string &label) {
    set_with_error(key, figure.value, figure.error.total(), label);
  }

  /// Sets `stability`, and `stable` if that is known.
  void set_stability(std::optional<bool> is_stable, const std::string &label = "");

  /// A line for the screen alone.
  void show(const std::string &label, const std::string &text);

  std::string json() const;
  std::string text() const;

  static constexpr unsigned int format_version = 1;

  Ending ending;

private:
  std::vector<std::pair<std::string, Value>> entries;
  std::string lines;
};

} // namespace spirula
