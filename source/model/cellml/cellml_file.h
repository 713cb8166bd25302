#pragma once

// One CellML file of any version, with the files that it imports.

#include "model/cellml/xml.h"

#include <optional>
#include <set>

namespace spirula {

struct CellmlFile {
  /// Throws InputError for a file that is no CellML, and for an import that is missing, circular or
  /// by URL.
  static std::shared_ptr<const CellmlFile> read(const std::filesystem::path &path);

  /// A component or units, or the element that imports one.
  struct Part {
    const XmlElement *element;
    /// Null unless it is imported.
    std::shared_ptr<const CellmlFile> origin;
  };

  XmlElement model;
  /// In the order of the file.
  std::vector<std::string> component_names;
  std::map<std::string, Part> components, units;
  /// The components that each one encapsulates.
  std::multimap<std::string, std::string> children;
  /// For each id, the last words of what the RDF says that it is, such as membrane_voltage.
  std::map<std::string, std::set<std::string>> annotations;
};

/// Nothing unless the whole text is one.
std::optional<double> real_number_in(const std::string &text);

} // namespace spirula
