#pragma once

// A run's settings at work: it solves for waves in the plane, and keeps their far field in step.

#include "discretization/fitting/fitting.h"
#include "discretization/meshes/settings.h"
#include "numerics/nonlinear/newton.h"
#include "waves/trains/wave_train.h"

namespace spirula {

class Problem {
public:
  Problem(std::shared_ptr<Context> context, Settings settings);

  /// This problem on coarser meshes, for waves that only have to lead to the next.
  Problem coarsened() const;

  /// A wave in the user's medium that has no space or fields yet.
  Wave blank_wave() const;

  /// The domain that the settings ask for, for this wave. `enlargement` scales a size that is the
  /// program's to choose.
  DomainPointer domain_for(const Wave &wave, double enlargement = 1) const;

  /// The boundary conditions that the settings mean on a domain.
  BoundaryConditions boundary_on(const Domain &domain) const;

  /// Solves on the wave's own mesh, and then brings its scales and far field up to date.
  NewtonOutcome solve(Wave &wave, const Closure &closure, double tolerance = rough_tolerance);

  /// The same from a poorer guess: if Newton's method fails, the wave is relaxed first.
  bool settle(Wave &wave, const Closure &closure, double tolerance = rough_tolerance);

  /// The speed of the wave train that has this wave's frequency, if there is one.
  std::optional<double> far_speed(const Wave &wave);

  /// That of the solitary pulse, if there is one. It starts from the train that was used last.
  std::optional<double> pulse_speed(const Coefficients &coefficients);

  /// Sets the radius of the wave's involute from the wave train.
  void update_far_field(Wave &wave);

  /// A long wave train in the user's medium. Throws NoResult if there is none.
  WaveTrain users_train();

  /// The wave train that was used last. Throws NoResult if none can be found.
  WaveTrain &train();
  void adopt_train(const Problem &other) {
    far_field = other.far_field;
    no_train = other.no_train;
  }
  bool has_train();

  /// The size of Newton's last step for a wave on the way to a result, and for a first one.
  static constexpr double rough_tolerance = 1e-3, seed_tolerance = 0.02;

  /// The degree of waves on the way to a result.
  static constexpr unsigned int rough_degree = 4;

  /// The time steps that a wave gets if nothing quicker is left to try.
  static constexpr unsigned int patient_relaxation = 150;

  std::shared_ptr<Context> context;
  Settings settings;
  /// Whether a simulation in the user's medium has shown a spiral that meanders.
  bool has_seen_meander = false;

private:
  /// A boundary next to the involute's circle changes ω, and ω moves that circle. This solves again
  /// until the two agree. False if they do not.
  bool match_involute(Wave &wave, double held_offset, const Closure &closure, double tolerance);

  /// If a phase wave's frequency hardly depends on its wavenumber, the boundary's may take ω to
  /// where a far other train has it, or none.
  bool is_swayed_by_boundary(const Wave &wave);
  /// Varies the boundary's wavelength until the spiral has that train's period. Without one that
  /// does, nothing changes. Pulses cannot be matched so: far apart, all wavelengths are alike.
  void match_wavelength(Wave &wave, const Closure &closure, double tolerance);

  std::optional<WaveTrain> far_field, pulse;
  /// Why there is no train, once that is known.
  std::string no_train;
};

} // namespace spirula
