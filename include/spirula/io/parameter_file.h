#pragma once

#include <spirula/io/files.h>

#include <deal.II/base/parameter_handler.h>

namespace spirula {

/// Reads a parameter file, and then assignments of the form Path/To/Name=value, into a handler
/// whose parameters are declared. Throws InputError.
void read_parameters(dealii::ParameterHandler &prm, const Path &file,
                     const std::vector<std::string> &assignments);

} // namespace spirula
