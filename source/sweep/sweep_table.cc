#include <spirula/sweep/sweep_table.h>

#include <set>

namespace spirula {

void SweepTable::take_in(const Cases::Attempt &attempt, const nlohmann::ordered_json &summary) {
  // What a case cost differs from run to run, and stays in its own summary.
  static const std::set<std::string> no_results{
      "format_version",          "status",        "task",
      "program_version",         "ranks",         "seconds",
      "peak_megabytes_per_rank", "linear_solves", "krylov_iterations",
      "factorizations"};
  Row row{attempt.folder(), summary.at("status"), {}};
  for (const auto &[key, value] : summary.items())
    if (no_results.count(key) > 0 || value.is_structured() || value.is_null())
      continue;
    else if (value.is_number())
      row.results.emplace_back(key, value.get<double>());
    else
      row.results.emplace_back(key, value.is_string() ? value.get<std::string>() : value.dump());
  rows[attempt.number] = row;
}

void SweepTable::prefer(const Cases::Attempt &attempt) {
  if (const auto summary = cases.outcome_of(attempt);
      summary && Cases::is_conclusive(summary->at("status")))
    take_in(attempt, *summary);
}

void SweepTable::update() {
  const SweepSettings &settings = sweep.parameters.sweep;
  Names keys, swept;
  for (std::size_t number = 0; number < rows.size(); ++number) {
    if (const auto summary = rows[number] ? std::nullopt : cases.outcome_of({number}))
      take_in({number}, *summary);
    for (const auto &result : rows[number].value_or(Row()).results)
      if (std::find(keys.begin(), keys.end(), result.first) == keys.end())
        keys.push_back(result.first);
  }
  Names columns{"status"};
  columns.insert(columns.end(), keys.begin(), keys.end());
  columns.emplace_back("folder");
  for (const SweepSettings::Axis &axis : settings.axes)
    swept.push_back(axis.name);
  swept = Table::free_names(swept, columns);
  columns.insert(columns.begin(), swept.begin(), swept.end());

  Table table(MPI_COMM_SELF, sweep.directory / "sweep.csv", columns);
  for (std::size_t number = 0; number < rows.size(); ++number) {
    const std::optional<Row> &row = rows[number];
    if (!row)
      continue;
    std::vector<Table::Cell> cells;
    for (const std::size_t place : settings.places_of(number))
      cells.emplace_back(settings.axes[cells.size()].values[place]);
    cells.emplace_back(row->status);
    const std::map<std::string, Table::Cell> results(row->results.begin(), row->results.end());
    for (const std::string &key : keys)
      cells.push_back(results.count(key) > 0 ? results.at(key) : Table::Cell(""));
    cells.emplace_back(row->folder);
    table.append(cells);
  }
  table.write();
}

unsigned int SweepTable::count_with(const std::function<bool(const std::string &)> &test) const {
  return std::count_if(rows.begin(), rows.end(),
                       [&](const std::optional<Row> &row) { return row && test(row->status); });
}

} // namespace spirula
