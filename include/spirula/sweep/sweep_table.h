#pragma once

// `sweep.csv`, which is put together from the summaries of the cases.

#include <spirula/sweep/cases.h>

namespace spirula {

/// One rank uses it.
class SweepTable {
public:
  SweepTable(const Run &sweep, const Cases &cases)
      : sweep(sweep), cases(cases), rows(sweep.parameters.sweep.n_cases()) {}

  /// Takes in the cases that have ended, as they were from nothing, and writes the file.
  void update();
  /// Takes in a second attempt, if that has come to an answer.
  void prefer(const Cases::Attempt &attempt);

  /// Of the rows that there are.
  unsigned int count_with(const std::function<bool(const std::string &status)> &test) const;

private:
  void take_in(const Cases::Attempt &attempt, const nlohmann::ordered_json &summary);

  struct Row {
    std::string folder, status;
    std::vector<std::pair<std::string, Table::Cell>> results;
  };

  const Run &sweep;
  const Cases &cases;
  std::vector<std::optional<Row>> rows;
};

} // namespace spirula
