#pragma once

// The CSV files.

#include "app/io/files.h"
#include "app/io/output_names.h"

#include <variant>
#include <vector>

namespace spirula {

/// A CSV file that is whole after every change. Its last column is the format's version.
class Table {
public:
  /// A number that is not finite gives an empty cell.
  using Cell = std::variant<double, std::string>;

  Table(MPI_Comm communicator, Path path, const std::vector<std::string> &columns);

  /// A model's names, made distinct from the table's other columns.
  static Names free_names(const Names &names, Names other_columns);

  /// Those columns, after one for a parameter.
  static Names led_by(const std::string &parameter, Names columns);

  /// Adds a row, and writes the file.
  void add(const std::vector<Cell> &row) {
    append(row);
    write();
  }

  /// Adds a row in memory only, for tables that grow quickly.
  void append(const std::vector<Cell> &row);
  void write() const;

  static constexpr unsigned int format_version = 1;

  /// The file's text, for a checkpoint.
  const std::string &text() const { return content; }
  /// Takes up the rows of such a text.
  void restore(const std::string &saved);

private:
  bool is_writer;
  Path path;
  std::string header, content;
};

} // namespace spirula
