#pragma once

// Evolution in time: takes steps, and renews the mesh and the matrix as the wave moves.

#include <spirula/adaptivity/meshing.h>
#include <spirula/adaptivity/problem.h>
#include <spirula/evolution/time_stepper.h>

namespace spirula {

/// The subsection `Evolve`.
struct EvolveSettings {
  enum class Start { sketch, stationary };

  double end_time = 30;
  double time_step = 0;
  Freezing freezing = Freezing::minimal;
  Start start = Start::sketch;
  double field = 0;
  bool adapts_mesh = true;
  unsigned int n_pictures = 20;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler & /*prm*/) const {}
};

/// A wave that evolves in time, on a mesh that follows it.
class Evolution {
public:
  static Fineness fineness_for(const Wave &wave, const Domain &domain, MeshSettings mesh);

  /// The step that the settings ask for, shortened so that a whole number reaches the end.
  static double time_step_for(const Wave &wave, const EvolveSettings &settings);

  Evolution(Motion motion, double time_step, const EvolveSettings &settings, Problem &problem);

  void advance();

  /// Advances until the end time is reached or passed.
  void finish();

  Motion motion;
  const double time_step;

private:
  bool mesh_is_due(const Fineness &fineness) const;
  void adapt_mesh();
  bool matrix_is_due() const;

  const EvolveSettings &settings;
  Problem &problem;
  std::optional<TimeStepper> stepper;
  double mesh_time, matrix_time;
  unsigned int n_steps = 0;
};

} // namespace spirula
