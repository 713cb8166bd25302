#include "model/cellml/cellml_file.h"

#include <spirula/base/errors.h>

#include "base/lists.h"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

namespace spirula {

namespace {

void collect_resources(const XmlElement &element, std::set<std::string> &words) {
  if (element.has("resource"))
    words.insert(element["resource"].substr(element["resource"].find_last_of("#/") + 1));
  for (const XmlElement &child : element.children)
    collect_resources(child, words);
}

void collect_annotations(const XmlElement &element, CellmlFile &file) {
  if (element.name == "Description" && element.has("about"))
    return collect_resources(
        element, file.annotations[element["about"].substr(element["about"].find('#') + 1)]);
  for (const XmlElement &child : element.children)
    collect_annotations(child, file);
}

void collect_children(const XmlElement &parent, CellmlFile &file) {
  for (const XmlElement *child : parent.children_named("component_ref")) {
    if (file.components.count((*child)["component"]) == 0)
      child->refuse(fmt::format("there is no component {}.", (*child)["component"]));
    if (parent.name == "component_ref")
      file.children.emplace(parent["component"], (*child)["component"]);
    collect_children(*child, file);
  }
}

void collect_encapsulation(CellmlFile &file) {
  for (const XmlElement *hierarchy : file.model.children_named("encapsulation"))
    collect_children(*hierarchy, file);
  for (const XmlElement *group : file.model.children_named("group"))
    for (const XmlElement *kind : group->children_named("relationship_ref"))
      if ((*kind)["relationship"] == "encapsulation")
        collect_children(*group, file);
}

void add_parts(const XmlElement &holder, const std::shared_ptr<const CellmlFile> &origin,
               CellmlFile &file) {
  for (const std::string kind : {"component", "units"})
    for (const XmlElement *element : holder.children_named(kind)) {
      const std::string &name = (*element)["name"];
      const bool is_units = kind == "units";
      if (origin &&
          (is_units ? origin->units : origin->components).count((*element)[kind + "_ref"]) == 0)
        element->refuse(fmt::format("{} has no {} {} to import.", *origin->model.file, kind,
                                    (*element)[kind + "_ref"]));
      if (!(is_units ? file.units : file.components).insert({name, {element, origin}}).second)
        element->refuse(fmt::format("the name {} is given to more than one <{}>.", name, kind));
      if (!is_units)
        file.component_names.push_back(name);
    }
}

/// A URL has % and two digits for a character such as a space.
std::string without_escapes(std::string link) {
  for (std::size_t k = 0; k + 2 < link.size(); ++k)
    if (link[k] == '%' && std::isxdigit(link[k + 1] & 0xFF) != 0 &&
        std::isxdigit(link[k + 2] & 0xFF) != 0)
      link.replace(k, 3, 1, static_cast<char>(std::stoi(link.substr(k + 1, 2), nullptr, 16)));
  return link;
}

class Importer {
public:
  std::shared_ptr<const CellmlFile> read(const std::filesystem::path &path, XmlElement model) {
    if (model.name != "model" || !contains(std::array{"http://www.cellml.org/cellml/1.0#",
                                                      "http://www.cellml.org/cellml/1.1#",
                                                      "http://www.cellml.org/cellml/2.0#"},
                                           model.name_space))
      model.refuse(fmt::format(
          "it is no model in CellML 1.0, 1.1 or 2.0, but begins with <{}> of the namespace \"{}\".",
          model.name, model.name_space));
    const auto file = std::make_shared<CellmlFile>();
    file->model = std::move(model);
    std::shared_ptr<const CellmlFile> &entry = files[std::filesystem::canonical(path)];
    for (const XmlElement *import : file->model.children_named("import"))
      add_parts(*import, imported(*import, path.parent_path()), *file);
    add_parts(file->model, nullptr, *file);
    collect_encapsulation(*file);
    collect_annotations(file->model, *file);
    return entry = file;
  }

private:
  std::shared_ptr<const CellmlFile> imported(const XmlElement &import,
                                             const std::filesystem::path &directory) {
    constexpr std::size_t most_files = 256;
    const std::string &link = import["href"];
    if (link.find(':') < link.find('/') || boost::starts_with(link, "//"))
      import.refuse(fmt::format("it imports the URL {}, and nothing is ever fetched. Download that "
                                "file, and put its path in the URL's place.",
                                link));
    const std::filesystem::path path = directory / without_escapes(link);
    std::error_code error;
    const auto known = files.find(std::filesystem::canonical(path, error));
    if (error || !std::filesystem::is_regular_file(path))
      import.refuse(
          fmt::format("the import {} is missing: there is no file {}.", link, path.string()));
    if (known != files.end() && !known->second)
      import.refuse(
          fmt::format("the import of {} is circular: that file leads to this one.", link));
    if (known == files.end() && files.size() == most_files)
      import.refuse(fmt::format("the imports go past the limit of {} files.", most_files));
    return known != files.end() ? known->second : read(path, read_xml(path));
  }

  /// Null while one is being read.
  std::map<std::filesystem::path, std::shared_ptr<const CellmlFile>> files;
};

} // namespace

std::shared_ptr<const CellmlFile> CellmlFile::read(const std::filesystem::path &path) {
  return Importer().read(path, read_xml(path));
}

std::optional<double> real_number_in(const std::string &text) {
  char *end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  const bool is_decimal = text.find_first_not_of("0123456789+-.eE") == std::string::npos;
  return is_decimal && !text.empty() && *end == '\0' && std::isfinite(number)
             ? std::optional(number)
             : std::nullopt;
}

} // namespace spirula
