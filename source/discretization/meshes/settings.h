#pragma once

// The subsection `Mesh`, and the bundle of all settings that the numerics need.

#include "discretization/domains/domain_settings.h"
#include "model/medium/model_settings.h"
#include "numerics/linear/settings.h"

namespace spirula {

enum class Refinement { goal, kelly, distance, uniform };

inline const std::vector<std::pair<std::string, Refinement>> refinement_choices{
    {"goal", Refinement::goal},
    {"kelly", Refinement::kelly},
    {"distance", Refinement::distance},
    {"uniform", Refinement::uniform}};

/// The subsection `Mesh`.
struct MeshSettings {
  unsigned int degree = 4;
  double tolerance = 1e-4;
  Refinement refinement = Refinement::goal;
  double resolution = 0.01;
  double cell_size = 0;
  unsigned int max_unknowns = 1000000;
  unsigned int max_cycles = 25;

  /// No parameter: whether the wave only has to lead to the next, so that a coarser mesh will do.
  bool is_for_travel = false;

  /// For a wave that only has to lead to the next.
  static constexpr double travel_tolerance = 0.1;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler & /*prm*/) const {}
};

/// What every task needs to know.
struct Settings {
  ModelSettings model;
  DomainSettings domain;
  BoundaryConditions boundary;
  MeshSettings mesh;
  SolverSettings solver;

  std::string name_of(const Scalar &parameter) const;
  /// What the user has set one to that a branch can vary.
  double value_of(const Scalar &parameter) const;
};

} // namespace spirula
