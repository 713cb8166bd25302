#pragma once

#include <deal.II/base/parameter_handler.h>

#include <optional>

namespace spirula {

/// The parameters that a handler has declared.
class ParameterCatalogue {
public:
  struct Entry {
    std::vector<std::string> sections;
    std::string name;
    std::string default_value;
    std::string documentation;
    /// deal.II's description of the pattern.
    std::string pattern;

    /// Path/To/Name.
    std::string path() const;
    bool is_numeric() const;
    bool is_list() const;
    std::vector<std::string> choices() const;
    /// The values that it takes, in words.
    std::string expectation() const;
  };

  /// The handler still has its defaults.
  explicit ParameterCatalogue(const dealii::ParameterHandler &prm);

  /// These match a name in any letter case and spacing. They throw InputError, with the nearest
  /// name that does exist.
  const Entry &entry(const std::vector<std::string> &names) const;
  std::string section(const std::vector<std::string> &sections, const std::string &name) const;

  /// A table for each subsection.
  std::string markdown() const;

  std::vector<Entry> entries;
};

/// A name from deal.II's JSON, which writes all but letters and digits as _ and two hex digits.
std::string demangled(const std::string &key);

/// Lower case, with single spaces.
std::string folded(const std::string &name);

/// Whether two values are the same text, or the same numbers.
bool is_same_value(const std::string &a, const std::string &b);

} // namespace spirula
