#pragma once

#include <spirula/io/files.h>

#include <variant>
#include <vector>

namespace spirula {

/// A CSV file that is whole after every change. Its last column is the format's version.
class Table {
public:
  /// A number that is not finite gives an empty cell.
  using Cell = std::variant<double, std::string>;

  Table(Path path, const std::vector<std::string> &columns);

  /// Adds a row, and writes the file.
  void add(const std::vector<Cell> &row) {
    append(row);
    write();
  }

  /// Adds a row in memory only, for tables that grow quickly.
  void append(const std::vector<Cell> &row);
  void write() const;

  static constexpr unsigned int format_version = 1;

  /// The file's text, which a checkpoint saves and restores.
  std::string content;

private:
  Path path;
};

} // namespace spirula
