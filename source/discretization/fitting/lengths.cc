#include "discretization/fitting/lengths.h"

namespace spirula {

Lengths::Lengths(const Wave &wave)
    : core(wave.frame().turning_radius(wave.domain().focus(wave))),
      involute(std::max(wave.far_speed() / std::abs(wave.omega()), core)),
      decay(wave.decay_length()),
      group_decay(wave.excitation->period > 0 ? wave.group_decay_length() : 0),
      group_share(wave.group_share) {}

double Lengths::range_of_influence(const double tolerance) const {
  // A disturbance at the distance ρ outside the involute's circle is swept outwards, and reaches
  // the tip weakened by about exp(-rate ρ^(3/2) / (decay √r_I)).
  constexpr double rate = 0.6;
  // That law leaves out a prefactor, and the front's own width.
  constexpr double spare_exponent = 4, spare_decay_lengths = 8;
  const double exponent = spare_exponent - std::log(tolerance);
  const double along_front =
      spare_decay_lengths * decay + std::pow(exponent * decay * std::sqrt(involute) / rate, 2. / 3);
  // In a medium that oscillates, it also diffuses inwards through the phase, against the group
  // velocity. It changes ω no more than the wavenumber does.
  const double through_phase = std::log(std::min(group_share, 1.) / tolerance) * group_decay;
  return involute - core + std::max(along_front, through_phase);
}

double Lengths::round_margin(const double tolerance) const {
  // A picture wants a little more than a whole coil, unless coils are far apart.
  constexpr double coils = 1.2, most_decay_lengths = 40;
  const double picture =
      std::min(coils * 2 * pi * involute, most_decay_lengths * std::max(decay, group_decay));
  return std::max(range_of_influence(tolerance), picture);
}

double Lengths::front_sensitivity() const {
  return std::pow(core / decay, 2. / 3);
}

} // namespace spirula
