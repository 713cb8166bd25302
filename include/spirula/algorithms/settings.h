#pragma once

#include <spirula/frozen/phase_conditions.h>
#include <spirula/kinetics/model_settings.h>
#include <spirula/solvers/settings.h>

namespace spirula {

/// The subsection `Domain`.
struct DomainSettings {
  enum class Shape { automatic, disk, box, arm };

  Shape shape = Shape::automatic;
  double radius = 21.74;
  double width = 50;
  double height = 62.5;
  double arm_length = 0;
  std::optional<Anchor> anchor;
  double tip_position = 0;
  double wall_angle = 0;
  double free_curl = 2;
  Phase phase = Phase::anchored;

  /// Whether results are for the unbounded plane, and the domain is the program's to size.
  bool is_plane() const {
    return (shape == Shape::automatic || shape == Shape::arm) && arm_length == 0;
  }

  /// The distance from a finger's tip to the far boundary, unless that is the program's to choose.
  std::optional<double> wall_distance() const;

  Closure closure() const;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler &prm);
};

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

  /// A wave in the user's medium that has no space or fields yet.
  Wave blank_wave() const;

  std::string name_of(const Scalar &parameter) const;
};

} // namespace spirula
