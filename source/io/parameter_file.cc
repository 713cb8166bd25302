#include <spirula/base/errors.h>
#include <spirula/io/parameter_file.h>

namespace spirula {

void read_parameters(dealii::ParameterHandler &prm, const Path &file,
                     const std::vector<std::string> &assignments) {
  const auto parse = [&](const std::string &text, const std::string &source) {
    std::istringstream stream(text);
    try {
      prm.parse_input(stream, source);
    } catch (const dealii::ExceptionBase &error) {
      std::ostringstream cause;
      error.print_info(cause);
      throw InputError(dealii::Utilities::trim(cause.str()));
    }
  };
  parse(from_first_rank([&] { return read_file(file); }), file.string());
  for (const std::string &assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos || equals == 0)
      throw InputError("--set needs Path/To/Name=value, but got: " + assignment);
    auto path = dealii::Utilities::split_string_list(assignment.substr(0, equals), '/');
    std::string text = "set " + path.back() + assignment.substr(equals) + "\n";
    for (path.pop_back(); !path.empty(); path.pop_back())
      text = "subsection " + path.back() + "\n" + text + "end\n";
    parse(text, "--set " + assignment);
  }
}

} // namespace spirula
