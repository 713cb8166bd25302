#include <spirula/base/errors.h>
#include <spirula/base/text_decoding.h>
#include <spirula/io/parameter_file.h>

#include <boost/algorithm/string.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace spirula {

namespace {

using CatalogueEntry = ParameterCatalogue::Entry;

std::vector<std::string> lines_of(const Path &file) {
  const std::string bytes =
      from_first_rank([&] { return read_text_file(file, ParameterReader::max_file_size); });
  return decode_lines(bytes, file.string());
}

/// A list like "0,5" or "1, 2,5" was most likely written with decimal commas.
bool has_decimal_comma(const std::string &value, const bool is_list) {
  const auto is_digit = [&](const std::size_t k) {
    return k < value.size() && std::isdigit(static_cast<unsigned char>(value[k])) != 0;
  };
  const bool has_other_separators =
      value.find(", ") != std::string::npos || value.find(';') != std::string::npos;
  for (std::size_t k = 1; k < value.size(); ++k)
    if (value[k] == ',' && is_digit(k - 1) && is_digit(k + 1)) {
      const bool has_leading_zero = value[k + 1] == '0' && is_digit(k + 2);
      if (!is_list || has_leading_zero ||
          (has_other_separators && value.find('.') == std::string::npos))
        return true;
    }
  return false;
}

std::string respelt(const CatalogueEntry &entry, const std::string &value) {
  if (entry.is_numeric()) {
    if (has_decimal_comma(value, entry.is_list()))
      throw InputError(fmt::format(
          "{} = {} seems to have a decimal comma. Write a point, as in 0.5{}.", entry.path(), value,
          entry.is_list() ? ", and a comma and a space between numbers" : ""));
    return with_plain_numbers(value);
  }
  for (const std::string &choice : entry.choices())
    if (folded(choice) == folded(value))
      return choice;
  return entry.choices().empty() ? value : folded(value);
}

std::string complaint_about(const CatalogueEntry &entry, const std::string &value) {
  return fmt::format("{} must be {}, but is \"{}\".", entry.path(), entry.expectation(),
                     value.substr(0, 200));
}

/// Runs an action, and puts a place before its complaint.
template <typename Place, typename Action>
void at_place(const Place &origin, const Action &action) {
  try {
    action();
  } catch (const InputError &error) {
    throw InputError(origin.text() + ": " + error.what());
  }
}

} // namespace

std::string ParameterReader::Origin::text() const {
  return file.empty() ? "the command line" : fmt::format("{}, line {}", file.string(), line);
}

bool ParameterReader::skips(const std::vector<std::string> &names) const {
  return !only.empty() && folded(boost::join(names, "/")) != only;
}

void ParameterReader::read(const Path &file, const std::vector<std::string> &assignments) {
  const std::vector<std::string> file_lines = lines_of(file);
  const std::string text = with_plain_spaces(boost::join(file_lines, "\n"));
  if (boost::starts_with(text, "{") || boost::iequals(file.extension().string(), ".json"))
    parse_json(file, text);
  else
    splice(file, file_lines);
  parse_lines();
  for (const std::string &assignment : assignments)
    assign(assignment);
}

void ParameterReader::splice(const Path &file, const std::vector<std::string> &file_lines) {
  const std::string identity = from_first_rank([&] {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(file, ignored).string();
  });
  if (std::find(open_files.begin(), open_files.end(), identity) != open_files.end())
    throw InputError(fmt::format("the includes form a cycle, back to {}.", file.string()));
  open_files.push_back(identity);

  const std::size_t outer_sections = sections.size();
  std::vector<Origin> section_origins;
  for (std::size_t k = 0; k < file_lines.size(); ++k) {
    const Origin origin{file, k + 1};
    const auto code_of = [&] {
      return with_plain_spaces(file_lines[k].substr(0, file_lines[k].find('#')));
    };
    std::string line = code_of();
    while (boost::ends_with(line, "\\")) {
      line.pop_back();
      line += ++k < file_lines.size() ? code_of() : "";
    }
    at_place(origin, [&] { add_line(line, origin, outer_sections); });
    section_origins.resize(sections.size() - outer_sections, origin);
  }
  if (!section_origins.empty())
    throw InputError(fmt::format("{}: subsection {} has no end.", section_origins.back().text(),
                                 sections.back()));
  open_files.pop_back();
}

void ParameterReader::add_line(const std::string &line, const Origin &origin,
                               const std::size_t outer_sections) {
  if (!is_utf8(line))
    throw InputError(
        "the line is in a legacy code page, which only comments may be. Save the file as UTF-8.");
  const std::string keyword = folded(line.substr(0, line.find(' ')));
  const std::string rest = boost::trim_copy(line.substr(keyword.size()));
  const std::size_t equals = rest.find('=');
  if (keyword == "set" && equals != std::string::npos) {
    add_setting(rest.substr(0, equals), rest.substr(equals + 1), origin);
  } else if (keyword == "subsection") {
    sections.push_back(only.empty() ? catalogue.section(sections, rest) : rest);
  } else if (keyword == "end" && rest.empty()) {
    if (sections.size() == outer_sections)
      throw InputError("this end has no subsection to close.");
    sections.pop_back();
  } else if (keyword == "include") {
    include(origin.file.parent_path() / rest);
  } else if (!line.empty()) {
    throw InputError(
        fmt::format("\"{}\" is none of: set Name = value, subsection Name, end, include FILE.",
                    line.substr(0, 200)));
  }
}

void ParameterReader::add_setting(const std::string &name, const std::string &value,
                                  const Origin &origin) {
  std::vector<std::string> names = sections;
  names.push_back(boost::trim_copy(name));
  if (skips(names))
    return;
  const Entry &entry = catalogue.entry(names);
  const std::string trimmed = boost::trim_copy(value);
  for (const std::string &section : entry.sections)
    lines.push_back({"subsection " + section, ""});
  lines.push_back({fmt::format("set {} = {}", entry.name, respelt(entry, trimmed)),
                   origin.text() + ": " + complaint_about(entry, trimmed)});
  lines.insert(lines.end(), entry.sections.size(), {"end", ""});
  note_origin(entry, origin);
}

void ParameterReader::include(const Path &file) {
  if (open_files.size() > max_include_depth || ++n_files > max_files)
    throw InputError(
        fmt::format("includes may be {} deep, and {} in all.", max_include_depth, max_files));
  splice(file, lines_of(file));
}

void ParameterReader::parse_json(const Path &file, const std::string &text) {
  // The handler's own reader of JSON stops at any misspelling, and never says where.
  using Json = nlohmann::json;
  std::size_t position = 0;
  std::vector<std::string> keys;
  Origin origin{file, 1};
  const auto visit = [&](const int depth, const Json::parse_event_t event, const Json &item) {
    if (depth > 8 || event == Json::parse_event_t::array_start)
      throw InputError(origin.text() +
                       ": a value must be text or a number; write a list as \"1, 0\".");
    if (event == Json::parse_event_t::key) {
      keys.resize(depth - 1);
      keys.push_back(item);
      if (const std::size_t found = text.find('"' + keys.back() + '"', position);
          found != std::string::npos)
        position = found + 1;
      origin.line = 1 + std::count(text.data(), &text[position], '\n');
    } else if (event == Json::parse_event_t::value && depth > 0) {
      at_place(origin, [&] {
        add_json_value(keys, item.is_string() ? item.get<std::string>() : item.dump(), origin);
      });
    }
    return true;
  };
  try {
    if (!Json::parse(text, visit).is_object())
      throw InputError(origin.text() + ": the JSON must be an object.");
  } catch (const Json::exception &error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

void ParameterReader::add_json_value(std::vector<std::string> keys, const std::string &value,
                                     const Origin &origin) {
  // deal.II's long form of JSON describes each parameter by these.
  for (const char *description :
       {"default_value", "documentation", "pattern", "pattern_description", "actions"})
    if (keys.back() == description)
      return;
  if (keys.back() == "value" && keys.size() > 1)
    keys.pop_back();
  std::transform(keys.begin(), keys.end(), keys.begin(), demangled);
  set_directly(keys, value, origin);
}

void ParameterReader::set_directly(const std::vector<std::string> &names, const std::string &value,
                                   const Origin &origin) {
  if (skips(names))
    return;
  const Entry &entry = catalogue.entry(names);
  const std::string text =
      respelt(entry, entry.expectation() == "text" ? value : with_plain_spaces(value));
  for (const std::string &section : entry.sections)
    prm.enter_subsection(section);
  try {
    prm.set(entry.name, text);
  } catch (const dealii::ExceptionBase &) {
    throw InputError(complaint_about(entry, value));
  }
  for (std::size_t k = 0; k < entry.sections.size(); ++k)
    prm.leave_subsection();
  note_origin(entry, origin);
}

void ParameterReader::note_origin(const Entry &entry, const Origin &origin) {
  // The command line is there to override a file.
  const auto earlier = origins.find(entry.path());
  if (earlier != origins.end() && origin.file.empty() == earlier->second.file.empty())
    warnings.push_back(fmt::format("{}: {} is set twice; this overrides {}.", origin.text(),
                                   entry.path(), earlier->second.text()));
  origins[entry.path()] = origin;
}

void ParameterReader::parse_lines() {
  std::string text;
  for (const Line &line : lines)
    text += line.text + "\n";
  std::istringstream stream(text);
  try {
    prm.parse_input(stream);
  } catch (const dealii::ExceptionBase &) {
    stream.clear();
    throw InputError(
        lines.at(std::count(text.begin(), text.begin() + stream.tellg(), '\n') - 1).complaint);
  }
  lines.clear();
}

void ParameterReader::assign(const std::string &assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos)
    throw InputError("--set needs Path/To/Name=value, but got: " + assignment);
  std::vector<std::string> names;
  boost::split(names, with_plain_spaces(assignment.substr(0, equals)),
               [](const char letter) { return letter == '/'; });
  at_place(Origin(),
           [&] { set_directly(names, boost::trim_copy(assignment.substr(equals + 1)), Origin()); });
}

std::map<std::string, std::string> ParameterReader::values() const {
  std::map<std::string, std::string> all;
  for (const Entry &entry : catalogue.entries)
    all[entry.path()] =
        entry.sections.empty() ? prm.get(entry.name) : prm.get(entry.sections, entry.name);
  return all;
}

std::string ParameterReader::located(const std::string &message) const {
  // In reverse, a path comes before those that it begins with.
  for (auto origin = origins.rbegin(); origin != origins.rend(); ++origin)
    if (boost::starts_with(message, origin->first))
      return origin->second.text() + ": " + message;
  return message;
}

} // namespace spirula
