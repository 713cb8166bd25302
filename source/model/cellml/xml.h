#pragma once

// An XML file as a tree of values, read by libxml2. Nothing but the file itself is ever opened.

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace spirula {

struct XmlElement {
  /// Throws InputError, with the file and the line before the cause.
  [[noreturn]] void refuse(const std::string &cause) const;
  std::string place() const;

  bool has(const std::string &attribute) const { return attributes.count(attribute) > 0; }
  /// Refuses an element that lacks it.
  const std::string &operator[](const std::string &attribute) const;
  /// Those of this element's own namespace.
  std::vector<const XmlElement *> children_named(const std::string &wanted) const;

  /// Without a prefix, as the attributes' names are.
  std::string name, name_space;
  std::map<std::string, std::string> attributes;
  std::vector<XmlElement> children;
  /// What stands before each child and after the last, without the spaces around it.
  std::vector<std::string> texts;

  std::shared_ptr<const std::string> file;
  long line = 0;
};

/// Throws InputError, also for a file that declares entities, or is too large or too deep.
XmlElement read_xml(const std::filesystem::path &path);

} // namespace spirula
