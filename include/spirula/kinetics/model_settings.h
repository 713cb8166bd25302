#pragma once

// The subsection `Model`, which has one of its own for each model.

#include <spirula/kinetics/formulas.h>
#include <spirula/kinetics/medium.h>

#include <deal.II/base/parameter_handler.h>

namespace spirula {

struct ModelSettings {
  std::string name = "barkley";
  std::shared_ptr<const Medium> medium;
  Tuning tuning;
  /// 1 for counter-clockwise.
  int sense = 1;
  unsigned int arms = 1;
  /// For each species, the factor M in the electric field's term M E·∇W.
  std::vector<double> mobility;
  /// In x, y, r and theta; null if the program is to sketch the first wave.
  std::shared_ptr<const Formulas> initial_fields;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler &prm);
};

} // namespace spirula
