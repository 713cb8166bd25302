#pragma once

#include <spirula/algorithms/settings.h>
#include <spirula/io/files.h>

namespace spirula {

/// The parameters outside any subsection.
struct RunSettings {
  std::string task = "spiral";
  std::string output_directory = "output";

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler & /*prm*/) const {}
};

/// All that the user can set.
struct Parameters {
  /// Reads and checks a file and assignments on top of it. Throws InputError.
  static Parameters read(const Path &file, const std::vector<std::string> &assignments);

  /// A parameter file with all defaults, and their documentation.
  static std::string documented_defaults();

  RunSettings run;
  Settings settings;

  /// A parameter file with all values as they are used.
  std::string resolved;
};

} // namespace spirula
