#pragma once

// The wave in one dimension that a spiral tends to far from its core.

#include "numerics/linear/settings.h"
#include "numerics/paths/family.h"
#include "waves/trains/ring.h"

namespace spirula {

/// A periodic wave in one dimension, on the fast branch, with its front at the origin. Every rank
/// computes it alike. A function that returns false has gone as far as it could.
class WaveTrain {
public:
  /// A long train, from the kinetics alone. If the blank wave's medium has none that this can find,
  /// it is one in a more excitable medium. Throws NoResult if that fails too.
  WaveTrain(const Wave &blank, const SolverSettings &settings);

  /// To those of the uniform medium that stands for them.
  [[nodiscard]] bool set_coefficients(const Coefficients &given);
  [[nodiscard]] bool set_wavelength(double wavelength);
  /// The same in one step, so that a failure is cheap.
  [[nodiscard]] bool step_to_wavelength(double wavelength);

  /// A period beyond the time to recover fully gives the solitary pulse. Phase waves of one period
  /// may differ in the sign of their turning(); 0 keeps that as it is.
  [[nodiscard]] bool set_period(double period, int wanted_turning = 0);

  /// Lengthens the train until its pulses are alone. False in a medium without a stable rest state.
  [[nodiscard]] bool make_solitary();

  /// Shortens it by degrees while it stays above a share of its speed, and this many decay lengths.
  /// Returns the first train that does not, or else the last.
  WaveTrain shorten(double least_share_of_speed, double least_in_decay_lengths = 0);
  /// Halves every cell.
  [[nodiscard]] bool refine_everywhere(const Closure &closure = {});
  /// Gives the train this speed by changing a parameter, and keeps its ring. No cell gets coarser.
  [[nodiscard]] bool set_speed(double speed, const Scalar &parameter);

  /// Changes one parameter of a solitary pulse, and with it another so that the speed stays. That
  /// works at a fold too.
  [[nodiscard]] bool move_at_speed(const Scalar &parameter, double value, const Scalar &free);

  /// One step of a path in the speed and another scalar, to the hyperplane through these values of
  /// the two that has this normal.
  [[nodiscard]] bool step_across(const Scalar &free, const Coordinates &through,
                                 const Coordinates &normal);
  /// Of that path, with normal·tangent = 1.
  std::optional<Coordinates> tangent(const Scalar &free, const Coordinates &normal) const;

  /// Keeps the speed, and frees a parameter. That is regular at a fold.
  Closure at_its_speed(const Scalar &parameter) const {
    return Closure().exchanging(parameter, train, Scalar::velocity(0), speed());
  }

  const Wave &wave() const { return train; }
  const Ring &ring() const { return dynamic_cast<const Ring &>(train.geometry()); }
  double speed() const { return train.frame().velocity[0]; }
  double wavelength() const { return train.scalars.shape[0] * train.geometry().reach(); }
  double period() const { return wavelength() / speed(); }

  double decay_length() const { return train.decay_length(speed()); }

  /// How often a point's state goes round the tip's values in a period, counter-clockwise.
  int turning() const;

  /// d log(period)/d log(wavelength), which is also the group velocity over the phase velocity. For
  /// pulses, which never have it negative, it is taken as 1.
  /// Nothing if the trains have no tangent.
  std::optional<double> period_exponent() const;

  /// Gives a spiral this train for its far field. A spiral is a source of waves, so it is their
  /// group velocity that points outwards.
  void describe_far_field(Wave &spiral) const;

  /// The distance from the front to the back. Nothing for a wave that stays short of the tip's
  /// level.
  std::optional<double> width_at_level() const;
  /// That, or else a likely one.
  double width() const;

  /// B = 2D/(c width), which grows to about 1/2 as a medium gets too weak for spirals: Hakim and
  /// Karma, Phys. Rev. E 60, 5073.
  double hakim_karma_number() const { return 2 * decay_length() / width(); }

  /// A relative change of the period up to this only stretches the ring. A larger needs a new mesh.
  static constexpr double largest_stretch = 0.03;

private:
  /// Solves from a guess, and refines the mesh. Changes the train only if that succeeds.
  bool accept(Wave guess, const Closure &closure = {});
  /// The same, by way of so many time steps if the guess is too poor for Newton's method.
  bool settle(Wave guess, unsigned int most_steps);

  /// The train on a new mesh of this length, with its tail cut or padded, or else stretched.
  Wave with_length(double length) const;

  double solitary_period() const;

  SolverSettings settings;
  Wave train;
};

} // namespace spirula
