#pragma once

// One time step of  W_t = D ΔW + w·∇W + f(W),  with the frame velocity w among the unknowns.

#include <spirula/adaptivity/settings.h>
#include <spirula/frozen/frozen_system.h>
#include <spirula/solvers/linear_solver.h>

namespace spirula {

/// What determines the frame's motion in time.
enum class Freezing {
  /// The frame stands still: a direct simulation.
  off,
  /// The frame moves so that ‖W_t‖ is least.
  minimal,
  /// The wave stays as close as it can to the one at the start.
  templated,
  /// The tip stays at the origin, and the frame turns so that ‖W_t‖ is least.
  tip
};

/// All that an evolution needs to carry on.
struct Motion {
  static Motion starting_at(const Wave &wave) { return {wave, wave, wave, 0, 0, Point()}; }

  /// Its frame is that of the middle of the last step.
  Wave now;
  /// The fields one step earlier; the same as `now` at the start.
  Wave before;
  Wave origin;
  double time = 0;
  /// A point z of the frame lies at shift + rotated(z, angle) in the laboratory.
  double angle = 0;
  Point shift;

  Point to_laboratory(const Point &point) const { return shift + rotated(point, angle); }
  Point from_laboratory(const Point &point) const { return rotated(point - shift, -angle); }
};

/// Second-order steps of the frozen equation on one mesh: Crank-Nicolson for diffusion and
/// transport, and Adams-Bashforth for the reaction.
///
/// The matrix holds the transport of the frame at construction. The difference to the current
/// frame acts on extrapolated fields, so the frame's velocities stay linear border unknowns.
class TimeStepper {
public:
  /// `field` is an electric field along the laboratory's x axis.
  TimeStepper(const Motion &motion, Freezing freezing, double time_step, double field,
              const Settings &settings);

  /// Throws NoResult if the step is unstable.
  void advance(Motion &motion);

  /// The largest difference in the domain between w in this frame and in the matrix.
  double drift(const Frame &frame) const;

private:
  void add_field_term(const Motion &motion, Vector &sums) const;
  void set_border(const Motion &motion, BorderedVector &right_side);

  Freezing freezing;
  double time_step;
  double field;
  Vector mobilities;
  Wave reference;
  WeakForm form;
  std::vector<Scalar> unknowns;
  std::vector<Condition> template_conditions;
  BorderedMatrix matrix;
  std::optional<LinearSolver> solver;
};

} // namespace spirula
