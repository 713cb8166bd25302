#pragma once

// Kinetics that are typed into the parameter file.

#include <spirula/kinetics/kinetics.h>

#include <deal.II/base/parameter_handler.h>

namespace spirula {

/// The subsection `Model/expression`: kinetics that are typed into the parameter file.
void declare_expression_parameters(dealii::ParameterHandler &prm);

/// Reads the handler's current subsection. Throws InputError.
std::shared_ptr<const Kinetics> make_expression_kinetics(const dealii::ParameterHandler &prm);

} // namespace spirula
