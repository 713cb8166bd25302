#include "app/io/parameter_file.h"

#include <spirula/base/errors.h>

#include "app/io/typed_path.h"
#include "base/collective.h"
#include "base/text_decoding.h"

#include <boost/algorithm/string.hpp>
#include <fmt/core.h>

#include <fstream>
#include <map>

namespace spirula {

namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_file_size = 1 << 20;
constexpr std::size_t max_include_depth = 16;
constexpr std::size_t max_files = 256;

/// A line without its comment. A # in a quoted value starts none.
std::string code_of(const std::string &line) {
  const std::size_t equals = line.find('=');
  const std::size_t value = line.find_first_not_of(" \t", equals + 1);
  const bool has_value = equals < line.find('#') && value != std::string::npos;
  const std::size_t quoted_end = has_value ? value + quoted_length(line.substr(value)) : 0;
  return with_plain_spaces(line.substr(0, line.find('#', quoted_end)));
}

/// By the first lines of parameters.prm and of --print-parameters.
bool is_listing(const std::vector<std::string> &lines) {
  const std::string first = with_plain_spaces(lines.front());
  return first == "# Listing of Parameters" ||
         (boost::starts_with(first, "# Spirula ") && boost::contains(first, ", parameter format "));
}

/// Names like /dev/stdin say nothing of where the text is from.
bool is_stream(const Path &file) {
  return file.parent_path() == "/dev" || file.parent_path().filename() == "fd";
}

/// By its first character in any of Unicode's encodings. A download that has failed may have none.
bool is_xml(const Path &file) {
  std::error_code error;
  if (!fs::is_regular_file(file, error) || is_stream(file))
    return false;
  const std::string_view blank(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF", 10);
  std::ifstream stream(file, std::ios::binary);
  for (char byte = 0; stream.get(byte);)
    if (blank.find(byte) == std::string_view::npos)
      return byte == '<';
  return boost::icontains(file.filename().string(), ".cellml");
}

/// deal.II's own parser would look for includes in the working directory, and would not decode
/// them.
class FileReader {
public:
  FileReader(MPI_Comm communicator, ParameterInput &input)
      : communicator(communicator), input(input) {}

  void read(const Path &file) {
    if (open_files.empty() && holds_on_first_rank(communicator, [&] { return is_xml(file); })) {
      const Origin origin{file, 1, file.parent_path(), false};
      add(Statement::Kind::setting, "Task", "motion", origin);
      add(Statement::Kind::setting, "Model/Name", "cellml", origin);
      return add(Statement::Kind::setting, "Model/cellml/File", typed_path(file.filename()),
                 origin);
    }
    const File &content = content_of(file);
    const Origin origin{file, 1, content.directory, is_listing(content.lines)};
    const std::string text = with_plain_spaces(boost::join(content.lines, "\n"));
    if (boost::starts_with(boost::trim_left_copy(text), "<"))
      throw InputError(fmt::format("{} is XML, but a cell model cannot come through a pipe or an "
                                   "include. Name its file in Model/cellml/File.",
                                   file.string()));
    if (boost::starts_with(text, "{") || boost::iequals(file.extension().string(), ".json")) {
      for (Statement &statement : statements_in_json(text, origin))
        add(statement.kind, statement.path, statement.value, statement.origin);
      return;
    }
    if (std::find(open_files.begin(), open_files.end(), &content) != open_files.end())
      throw InputError(fmt::format("the includes form a cycle, back to {}.", file.string()));
    open_files.push_back(&content);
    add_lines(content.lines, origin);
    open_files.pop_back();
  }

private:
  struct File {
    std::vector<std::string> lines;
    Path directory;
  };

  const File &content_of(const Path &file) {
    const std::string identity = from_first_rank(communicator, [&] {
      std::error_code error;
      const Path canonical = fs::weakly_canonical(file, error);
      return (error ? file : canonical).string();
    });
    if (const auto known = files.find(identity); known != files.end())
      return known->second;
    const std::string bytes =
        from_first_rank(communicator, [&] { return read_text_file(file, max_file_size); });
    const bool is_pipe = exists_for_all(communicator, file, fs::file_type::fifo);
    if (is_pipe && bytes.empty())
      input.warnings.push_back(fmt::format("nothing came through the pipe {}.", file.string()));
    return files[identity] = {decode_lines(bytes, file.string()),
                              is_stream(file) ? Path() : file.parent_path()};
  }

  void add_lines(const std::vector<std::string> &lines, Origin origin) {
    const std::size_t outer_sections = sections.size();
    std::vector<Origin> section_origins;
    for (std::size_t k = 0; k < lines.size(); ++k) {
      origin.line = k + 1;
      if (const std::string mark = ParameterInput::ineffective_mark;
          boost::starts_with(lines[k], mark))
        input.known_ineffective.insert(lines[k].substr(mark.size()));
      std::string line = code_of(lines[k]);
      while (boost::ends_with(line, "\\")) {
        line.pop_back();
        line += ++k < lines.size() ? code_of(lines[k]) : "";
      }
      origin.blame([&] { add_line(line, origin, outer_sections); });
      section_origins.resize(sections.size() - outer_sections, origin);
    }
    if (!section_origins.empty())
      throw InputError(fmt::format("{}: subsection {} has no end.", section_origins.back().text(),
                                   sections.back()));
  }

  void add_line(const std::string &line, const Origin &origin, const std::size_t outer_sections) {
    if (!is_utf8(line))
      throw InputError("the line is in a legacy code page, which only comments may be. Save the "
                       "file as UTF-8.");
    const std::string keyword = boost::to_lower_copy(line.substr(0, line.find(' ')));
    const std::string rest = boost::trim_copy(line.substr(keyword.size()));
    const std::size_t equals = rest.find('=');
    if (keyword == "set" && equals != std::string::npos) {
      add(Statement::Kind::setting, boost::trim_copy(rest.substr(0, equals)),
          boost::trim_copy(rest.substr(equals + 1)), origin);
    } else if (keyword == "subsection") {
      add(Statement::Kind::subsection, rest, "", origin);
      sections.push_back(rest);
    } else if (keyword == "end" && rest.empty()) {
      if (sections.size() == outer_sections)
        throw InputError("this end has no subsection to close.");
      sections.pop_back();
    } else if (keyword == "include") {
      include(origin.directory /
              from_first_rank(communicator, [&] { return expanded_path(rest); }));
    } else if (!line.empty()) {
      throw InputError(
          fmt::format("\"{}\" is none of: set Name = value, subsection Name, end, include FILE.",
                      line.substr(0, 200)));
    }
  }

  void add(const Statement::Kind kind, const std::string &name, const std::string &value,
           const Origin &origin) {
    const std::string path = sections.empty() ? name : boost::join(sections, "/") + "/" + name;
    input.statements.push_back({kind, path, value, origin});
  }

  void include(const Path &file) {
    if (open_files.size() > max_include_depth || ++n_includes > max_files)
      throw InputError(
          fmt::format("includes may be {} deep, and {} in all.", max_include_depth, max_files));
    read(file);
  }

  MPI_Comm communicator;
  ParameterInput &input;
  std::map<std::string, File> files;
  std::vector<const File *> open_files;
  std::vector<std::string> sections;
  std::size_t n_includes = 0;
};

Statement statement_of(const std::string &assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos)
    throw InputError("--set needs Path/To/Name=value, but got: " + assignment);
  return {Statement::Kind::setting, with_plain_spaces(assignment.substr(0, equals)),
          boost::trim_copy(assignment.substr(equals + 1)), Origin()};
}

} // namespace

std::string Origin::text() const {
  return file.empty() ? "the command line" : fmt::format("{}, line {}", file.string(), line);
}

void Origin::blame(const std::function<void()> &action) const {
  try {
    action();
  } catch (const InputError &error) {
    throw InputError(text() + ": " + error.what());
  }
}

ParameterInput ParameterInput::read(MPI_Comm communicator, const Path &file,
                                    const std::vector<std::string> &assignments) {
  ParameterInput input;
  FileReader(communicator, input).read(from_first_rank(communicator, [&] {
    // The shell has been at this name, unless it comes from a script or a program.
    std::error_code error;
    return fs::exists(file, error) ? file.string() : expanded_path(file);
  }));
  on_each_rank(communicator, [&] {
    for (const std::string &assignment : assignments)
      input.statements.push_back(statement_of(assignment));
  });
  return input;
}

} // namespace spirula
