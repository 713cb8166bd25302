#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>
#include <spirula/io/parameter_catalogue.h>

#include <boost/algorithm/string.hpp>
#include <boost/algorithm/string/trim_all.hpp>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <numeric>

namespace spirula {

namespace {

using Entry = ParameterCatalogue::Entry;

void collect(const nlohmann::ordered_json &tree, const std::vector<std::string> &sections,
             std::vector<Entry> &entries) {
  for (const auto &[key, node] : tree.items())
    if (node.contains("pattern_description"))
      entries.push_back({sections, demangled(key), node.at("default_value"),
                         node.at("documentation"), node.at("pattern_description")});
  for (const auto &[key, node] : tree.items())
    if (node.is_object() && !node.contains("pattern_description")) {
      std::vector<std::string> inner = sections;
      inner.push_back(demangled(key));
      collect(node, inner, entries);
    }
}

std::size_t edit_distance(const std::string &a, const std::string &b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j)
      diagonal = std::exchange(
          row[j + 1], std::min({row[j + 1] + 1, row[j] + 1, diagonal + (letter == b[j] ? 0 : 1)}));
  }
  return row.back();
}

/// A name, and the subsections that it is in.
using Place = std::pair<std::vector<std::string>, std::string>;

std::string path_of(const Place &place) {
  return place.first.empty() ? place.second
                             : fmt::format("{}/{}", fmt::join(place.first, "/"), place.second);
}

std::size_t find_place(const std::vector<Place> &known, const Place &wanted, const char *kind) {
  const std::string name = folded(wanted.second.substr(0, 100));
  const auto cost = [&](const Place &place) {
    return 4 * edit_distance(folded(place.second), name) + (place.first == wanted.first ? 0 : 2) +
           (place.second == wanted.second ? 0 : 1);
  };
  const auto nearest =
      std::min_element(known.begin(), known.end(),
                       [&](const Place &a, const Place &b) { return cost(a) < cost(b); });
  if (cost(*nearest) > 1)
    throw InputError(fmt::format("there is no {} {}. The nearest is {}.", kind,
                                 path_of(wanted).substr(0, 200), path_of(*nearest)));
  return nearest - known.begin();
}

} // namespace

std::string Entry::path() const {
  return path_of({sections, name});
}

bool Entry::is_numeric() const {
  return boost::contains(pattern, "[Double") || boost::contains(pattern, "[Integer") ||
         pattern == Positive().description(Positive::Machine);
}

bool Entry::is_list() const {
  return boost::starts_with(pattern, "[List");
}

std::vector<std::string> Entry::choices() const {
  if (pattern == "[Bool]")
    return {"true", "false"};
  const std::size_t start = pattern.find("[Selection ");
  if (start == std::string::npos)
    return {};
  const std::size_t first = pattern.find(' ', start);
  return dealii::Utilities::split_string_list(pattern.substr(first, pattern.find(']') - first),
                                              '|');
}

std::string Entry::expectation() const {
  if (!choices().empty())
    return fmt::format("{} {}", is_list() ? "a list of" : "one of", fmt::join(choices(), ", "));
  const std::size_t dots = pattern.find("...");
  if (dots == std::string::npos)
    return is_numeric() ? "a number above zero" : "text";
  const std::size_t start = pattern.rfind(' ', dots) + 1;
  const std::string low = pattern.substr(start, dots - start);
  const std::string high = pattern.substr(dots + 3, pattern.find(' ', dots) - dots - 3);
  const char *whole = boost::contains(pattern, "[Integer") ? "whole " : "";
  std::string text =
      is_list() ? fmt::format("a list of {}numbers", whole) : fmt::format("a {}number", whole);
  if (low != "-MAX_DOUBLE")
    text += " from " + low;
  if (high != "MAX_DOUBLE")
    text += " to " + high;
  return text;
}

ParameterCatalogue::ParameterCatalogue(const dealii::ParameterHandler &prm) {
  std::ostringstream text;
  prm.print_parameters(text, dealii::ParameterHandler::JSON |
                                 dealii::ParameterHandler::KeepDeclarationOrder);
  collect(nlohmann::ordered_json::parse(text.str()), {}, entries);
}

const Entry &ParameterCatalogue::entry(const std::vector<std::string> &names) const {
  std::vector<std::string> sections;
  for (std::size_t k = 0; k + 1 < names.size(); ++k)
    sections.push_back(section(sections, names[k]));
  std::vector<Place> known;
  known.reserve(entries.size());
  for (const Entry &entry : entries)
    known.emplace_back(entry.sections, entry.name);
  return entries[find_place(known, {sections, names.back()}, "parameter")];
}

std::string ParameterCatalogue::section(const std::vector<std::string> &sections,
                                        const std::string &name) const {
  std::vector<Place> known;
  for (const Entry &entry : entries)
    for (auto last = entry.sections.begin(); last != entry.sections.end(); ++last)
      known.emplace_back(std::vector(entry.sections.begin(), last), *last);
  return known[find_place(known, {sections, name}, "subsection")].second;
}

std::string ParameterCatalogue::markdown() const {
  std::string text;
  for (auto entry = entries.begin(); entry != entries.end(); ++entry) {
    if (entry == entries.begin() || entry->sections != entry[-1].sections)
      text += fmt::format("\n## {}\n\n| name | default | takes | meaning |\n|---|---|---|---|\n",
                          entry->sections.empty() ? "Outside any subsection"
                                                  : boost::join(entry->sections, "/"));
    text += fmt::format("| `{}` | {} | {} | {} |\n", entry->name,
                        entry->default_value.empty() ? "" : "`" + entry->default_value + "`",
                        entry->expectation(), entry->documentation);
  }
  return text;
}

std::string demangled(const std::string &key) {
  const auto is_hex = [&](const std::size_t k) {
    return k < key.size() && std::isxdigit(static_cast<unsigned char>(key[k])) != 0;
  };
  std::string name;
  for (std::size_t k = 0; k < key.size(); ++k)
    if (key[k] == '_' && is_hex(k + 1) && is_hex(k + 2)) {
      name += static_cast<char>(std::stoi(key.substr(k + 1, 2), nullptr, 16));
      k += 2;
    } else {
      name += key[k];
    }
  return name;
}

std::string folded(const std::string &name) {
  return boost::to_lower_copy(boost::trim_all_copy(name));
}

bool is_same_value(const std::string &a, const std::string &b) {
  const dealii::Patterns::List numbers((dealii::Patterns::Double()));
  return a == b || (numbers.match(a) && numbers.match(b) && numbers_in(a) == numbers_in(b));
}

} // namespace spirula
