#include "app/sweep/sweep_table.h"

#include <boost/algorithm/string/join.hpp>

#include <set>

namespace spirula {

void SweepTable::take_in(const CaseStart &start, const CaseResult &result) {
  // What a case cost differs from run to run, and stays in its own summary.
  static const std::set<std::string> no_results{
      "format_version",          "status",        "outcome",           "task",
      "program_version",         "ranks",         "seconds",           "time_limit",
      "peak_megabytes_per_rank", "linear_solves", "krylov_iterations", "factorizations"};
  if (start.neighbour && !result.ending.is_conclusive())
    return;
  Row row{start.folder(), result.ending, {}};
  for (const auto &[key, value] : result.summary.items())
    if (no_results.count(key) > 0 || value.is_structured() || value.is_null())
      continue;
    else if (value.is_number())
      row.results.emplace_back(key, value.get<double>());
    else
      row.results.emplace_back(key, value.is_string() ? value.get<std::string>() : value.dump());
  const Parameters &shared = sweep.parameters;
  if (const Names idle =
          shared.sweep.idle_axes_in(start.number, shared.settings.model, shared.values);
      !idle.empty())
    row.results.emplace_back("without_effect", boost::join(idle, "; "));
  rows[start.number] = row;
}

void SweepTable::write() const {
  const SweepSettings &settings = sweep.parameters.sweep;
  Names keys;
  for (const Row &row : rows)
    for (const auto &result : row.results)
      if (!contains(keys, result.first))
        keys.push_back(result.first);
  Names columns{"status"};
  columns.insert(columns.end(), keys.begin(), keys.end());
  columns.emplace_back("folder");
  const Names swept = Table::free_names(names_in(settings.axes), columns);
  columns.insert(columns.begin(), swept.begin(), swept.end());
  columns.push_back(Table::free_names({"outcome"}, columns)[0]);

  Table table(MPI_COMM_SELF, sweep.directory / "sweep.csv", columns);
  for (std::size_t number = 0; number < rows.size(); ++number) {
    const Row &row = rows[number];
    if (row.ending.outcome == Outcome::unfinished)
      continue;
    std::vector<Table::Cell> cells;
    for (const std::size_t place : settings.places_of(number))
      cells.emplace_back(settings.axes[cells.size()].values[place]);
    cells.emplace_back(row.ending.status);
    const std::map<std::string, Table::Cell> results(row.results.begin(), row.results.end());
    for (const std::string &key : keys)
      cells.push_back(results.count(key) > 0 ? results.at(key) : Table::Cell(""));
    cells.insert(cells.end(), {row.folder, name_of(row.ending.outcome)});
    table.append(cells);
  }
  table.write();
}

std::optional<std::size_t> SweepTable::helper_for(const std::size_t number) const {
  const SweepSettings &settings = sweep.parameters.sweep;
  // A crash would end the job once more.
  if ((settings.task != "spiral" && settings.task != "meander") ||
      rows[number].ending.is_conclusive() || rows[number].ending.outcome == Outcome::crashed)
    return std::nullopt;
  const auto helps = [&](const std::size_t one) {
    return rows[one].ending.outcome == Outcome::converged;
  };
  const std::vector<std::size_t> places = settings.places_of(number);
  for (std::size_t axis = places.size(), stride = 1; axis-- > 0;
       stride *= settings.axes[axis].values.size()) {
    if (places[axis] > 0 && helps(number - stride))
      return number - stride;
    if (places[axis] + 1 < settings.axes[axis].values.size() && helps(number + stride))
      return number + stride;
  }
  return std::nullopt;
}

unsigned int SweepTable::count_of(const Outcome outcome) const {
  return std::count_if(rows.begin(), rows.end(),
                       [&](const Row &row) { return row.ending.outcome == outcome; });
}

} // namespace spirula
