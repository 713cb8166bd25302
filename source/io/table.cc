#include <spirula/io/table.h>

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

Table::Table(Path path, const std::vector<std::string> &columns) : path(std::move(path)) {
  for (const std::string &column : columns)
    content += csv_field(column) + ",";
  content += "format_version\n";
}

void Table::append(const std::vector<Cell> &row) {
  for (const Cell &cell : row)
    content += csv_field(cell) + ",";
  content += std::to_string(format_version) + "\n";
}

void Table::write() const {
  if (is_first_rank())
    replace_file(path, content);
}

} // namespace spirula
