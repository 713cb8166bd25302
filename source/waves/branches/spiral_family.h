// Rigid spirals as a family in one parameter. They have rough meshes that are made anew for each
// step, on the domain that the settings ask for there.
//
// The coordinates are the parameter, ω, the tip's speed and the pulse's contact with a hole. ω
// keeps the steps well posed as the core grows without bound, and the contact where a spiral
// unpins.
#pragma once

#include "base/outcome.h"
#include "numerics/paths/family.h"
#include "waves/branches/predictor.h"
#include "waves/branches/step_meshing.h"
#include "waves/spirals/problem.h"

namespace spirula {

/// The medium is beyond the point where the core becomes infinite.
struct NoSpiral : Verdict {
  NoSpiral(const std::string &message, const double critical_value)
      : Verdict(Outcome::no_spiral, message), critical_value(critical_value) {}
  double critical_value;
};

/// Whether the wave is in a round medium that is as good as uniform wherever its tip goes and
/// beyond.
bool has_outgrown_spot(const Wave &wave);

class SpiralFamily : public Family {
public:
  static constexpr std::size_t n_coordinates = 4;

  SpiralFamily(Wave wave, const Scalar &parameter, Problem &problem)
      : wave(std::move(wave)), parameter(parameter), problem(problem) {}

  Coordinates coordinates() const override { return coordinates_in(wave.scalars, 0); }
  Coordinates scales() const override;
  std::optional<Coordinates> tangent(const Coordinates &normal) override;
  /// Throws NoSpiral if the target lies beyond the branch's end.
  double longest_step(const Coordinates &forward, std::optional<double> target) const override;
  Neighbour correct(const Step &step) const override;

  /// Frees the parameter, and keeps a wave on its hyperplane with this normal.
  Closure across(const Coordinates &normal, const Wave &through) const;

  const Wave wave;
  const Scalar parameter;
  Problem &problem;

private:
  Coordinates coordinates_in(const Scalars &scalars, double contact) const {
    return {scalars[parameter], scalars.frame.omega, scalars.frame.velocity[0], contact};
  }
  /// Then ω ∝ distance^(3/2) to the branch's end.
  bool has_large_core() const {
    return problem.settings.domain.is_plane() && wave.domain().anchor == Anchor::tip;
  }
  void require_target_before_end(double target) const;
  std::optional<Wave> on_suitable_domain(const Wave &solved, const Closure &closure,
                                         bool is_passing) const;

  std::optional<Predictor> predictor;
  StepMeshing next_meshing;
};

} // namespace spirula
