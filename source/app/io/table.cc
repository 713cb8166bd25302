#include "app/io/table.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

#include <cmath>

namespace spirula {

namespace {

std::string csv_field(const Table::Cell &cell) {
  if (const double *number = std::get_if<double>(&cell))
    return std::isfinite(*number) ? fmt::format("{}", *number) : "";
  const auto &text = std::get<std::string>(cell);
  if (text.find_first_of(",\"\r\n") == std::string::npos)
    return text;
  return '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"';
}

} // namespace

Table::Table(MPI_Comm communicator, Path path, const std::vector<std::string> &columns)
    : is_writer(is_first_rank(communicator)), path(std::move(path)) {
  for (const std::string &column : columns)
    header += csv_field(column) + ",";
  header += "format_version\n";
  content = header;
}

Names Table::free_names(const Names &names, Names other_columns) {
  other_columns.emplace_back("format_version");
  return distinct_from(other_columns, names);
}

Names Table::led_by(const std::string &parameter, Names columns) {
  columns.insert(columns.begin(), free_names({parameter}, columns)[0]);
  return columns;
}

void Table::restore(const std::string &saved) {
  // A saved header can have two columns of one name.
  const std::string header_end = "format_version\n";
  const std::size_t first_row = saved.find(header_end) + header_end.size();
  // An earlier release may have had fewer columns. The later ones stand before the version.
  const auto commas_in = [](const std::string &text) {
    return std::count(text.begin(), text.end(), ',');
  };
  const std::string padding(
      std::max<long>(commas_in(header) - commas_in(saved.substr(0, first_row)), 0), ',');
  const std::string row_end = fmt::format(",{}\n", format_version);
  content = header + boost::replace_all_copy(saved.substr(first_row), row_end, padding + row_end);
}

void Table::append(const std::vector<Cell> &row) {
  for (const Cell &cell : row)
    content += csv_field(cell) + ",";
  content += std::to_string(format_version) + "\n";
}

void Table::write() const {
  if (is_writer)
    replace_file(path, content);
}

} // namespace spirula
