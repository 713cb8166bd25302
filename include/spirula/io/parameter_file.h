#pragma once

#include <spirula/io/files.h>
#include <spirula/io/parameter_catalogue.h>

namespace spirula {

/// Feeds files and assignments to deal.II's ParameterHandler, which parses them.
///
/// Beforehand, each line is decoded, and its names, choices and numbers are spelt as the handler
/// wants them. Included files are spliced in here, because the handler would look for them in the
/// working directory, and would not decode them. All functions throw InputError.
class ParameterReader {
public:
  /// The handler has its parameters declared. If `only` is the path of one, all others are skipped,
  /// whether they exist or not.
  explicit ParameterReader(dealii::ParameterHandler &prm, const std::string &only = "")
      : catalogue(prm), prm(prm), only(folded(only)) {}

  /// A file in deal.II's own format or in JSON, and then assignments like Path/To/Name=value.
  void read(const Path &file, const std::vector<std::string> &assignments);

  /// The file that set a parameter; empty if none did.
  Path source_of(const std::string &path) const { return origins.at(path).file; }

  /// Each parameter's value, by its path.
  std::map<std::string, std::string> values() const;

  /// A message that begins with a parameter's path, after the place where that was set.
  std::string located(const std::string &message) const;

  static constexpr std::size_t max_file_size = 1 << 20;
  static constexpr std::size_t max_include_depth = 16;
  static constexpr std::size_t max_files = 256;

  const ParameterCatalogue catalogue;
  std::vector<std::string> warnings;

private:
  using Entry = ParameterCatalogue::Entry;

  /// A line for the handler, with what to say if it is refused.
  struct Line {
    std::string text;
    std::string complaint;
  };

  /// Where a parameter was set.
  struct Origin {
    Path file;
    std::size_t line = 0;

    std::string text() const;
  };

  bool skips(const std::vector<std::string> &names) const;
  void assign(const std::string &assignment);
  void splice(const Path &file, const std::vector<std::string> &file_lines);
  void add_line(const std::string &line, const Origin &origin, std::size_t outer_sections);
  void add_setting(const std::string &name, const std::string &value, const Origin &origin);
  void include(const Path &file);
  void parse_json(const Path &file, const std::string &text);
  void add_json_value(std::vector<std::string> keys, const std::string &value,
                      const Origin &origin);
  void set_directly(const std::vector<std::string> &names, const std::string &value,
                    const Origin &origin);
  void note_origin(const Entry &entry, const Origin &origin);
  void parse_lines();

  dealii::ParameterHandler &prm;
  std::string only;
  std::vector<Line> lines;
  std::vector<std::string> sections;
  std::vector<std::string> open_files;
  std::size_t n_files = 0;
  std::map<std::string, Origin> origins;
};

} // namespace spirula
