#pragma once

#include <spirula/algorithms/meshing.h>
#include <spirula/algorithms/study.h>
#include <spirula/algorithms/time_stepper.h>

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
  /// The motion at time zero, from a stationary or saved wave if there is one, or from a sketch.
  static Motion begin(const std::optional<Wave> &wave, const EvolveSettings &settings,
                      Study &study);

  /// The step that the settings ask for, shortened so that a whole number reaches the end.
  static double time_step_for(const Wave &wave, const EvolveSettings &settings);

  Evolution(Motion motion, double time_step, const EvolveSettings &settings, Study &study);

  void advance();

  /// Advances until the end time is reached or passed.
  void finish();

  Motion motion;
  const double time_step;

private:
  void adapt_mesh();

  const EvolveSettings &settings;
  Study &study;
  std::optional<TimeStepper> stepper;
  double mesh_time, matrix_time;
  unsigned int n_steps = 0;
};

} // namespace spirula
