#pragma once

#include <spirula/kinetics/medium.h>

#include <deal.II/base/parameter_handler.h>

namespace spirula {

/// The subsection `Model`, which has one of its own for each registered model.
struct ModelSettings {
  std::string name = "barkley";
  std::shared_ptr<const Medium> medium;
  Tuning tuning;
  /// 1 for counter-clockwise.
  int sense = 1;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler &prm);
};

} // namespace spirula
