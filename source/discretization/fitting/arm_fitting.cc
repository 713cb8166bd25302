

#include "discretization/fitting/arm_fitting.h"

#include <spirula/base/errors.h>

#include "discretization/frozen/front.h"

#include <fmt/format.h>

namespace spirula {

namespace {

/// The relative effect on ω of the wake that is left after one turn, which an arm takes to be none.
/// The slowest gate of a medium may have next to no say in a front's speed.
double wake_left(const Wave &wave) {
  constexpr double safety = 3;
  const double share = std::exp(-wave.excitation->recovery_rate * 2 * pi / std::abs(wave.omega()));
  return wave.wake_effect < 1
             ? std::min(share, safety * wave.wake_effect * Lengths(wave).front_sensitivity())
             : share;
}

/// The unit for which cutting off the front's foot costs a small share of the tolerance. This
/// inverts the second term of far_medium_error.
double unit_for(const Lengths &lengths, const double tolerance) {
  constexpr double share_of_tolerance = 0.04;
  // Caps the margin where no margin would do, in which case the arm will not fit.
  constexpr double least_denominator = 0.1;
  const double exponent = std::log(lengths.front_sensitivity() / (share_of_tolerance * tolerance));
  const double margin =
      exponent / std::max(1 - exponent * lengths.decay / lengths.core, least_denominator);
  return lengths.decay * std::max(margin / Arm::margin, 1.);
}

/// In a bistable medium, a gap of recovery may travel through tissue that stays excited. An arm
/// would hold a false front where the medium enters it, since that is taken to have recovered.
void require_recovered_core(const View &view, const Arm &arm) {
  const Excitation &excitation = *view.wave.excitation;
  if (!excitation.excited)
    return;
  const unsigned int a = view.wave.medium->activator;
  const double inside = view.on(arm, {view.frame(), std::vector<double>(arm.knots().size(), 0.)})(
      {Point(0, arm.lines.rows.back())})(0, a);
  if (std::abs(inside - (*excitation.excited)[a]) < std::abs(inside - excitation.recovered[a]))
    throw NoResult(fmt::format(
        "The spiral's large core rests in the medium's other stable state. Give that as "
        "Model/expression/Initial state = {:.4g}, so that waves are taken to start from it.",
        fmt::join(*excitation.excited, "; ")));
}

} // namespace

DomainPointer ArmFitting::fitted(const DomainRequest &request) {
  const auto &[wave, settings, lengths, tolerance, enlargement] = request;
  const bool is_demanded = settings.shape == DomainSettings::Shape::arm;
  if (wave.arms > 1 || wave.is_centred() || settings.is_centred ||
      (!is_demanded && !settings.is_automatic()))
    return nullptr;
  const double unit = settings.is_plane() ? unit_for(lengths, tolerance) : lengths.decay;
  // The strip must stay clear of the centre, where its coordinates are singular.
  constexpr double clearance = 3;
  // One that the user demands may be cut short there, as long as it holds the tip.
  constexpr double largest_share_of_core = 0.88, least_core_in_decay_lengths = 20;
  const double most_inside = largest_share_of_core * lengths.core;
  const double least_core =
      is_demanded ? least_core_in_decay_lengths * lengths.decay : unit * (Arm::margin + clearance);
  const bool fits = lengths.core > least_core && wave.excitation->recovery_rate > 0;
  if (is_demanded && !fits)
    throw NoResult(fmt::format("An arm needs a medium that comes to rest, and a core radius above "
                               "{:.3g}; this one is {:.3g}. Use Domain/Shape = auto.",
                               least_core, lengths.core));
  constexpr double wake_share_of_tolerance = 0.1;
  if (!is_demanded &&
      !(fits && (settings.ignores_wake || wake_left(wave) < wake_share_of_tolerance * tolerance)))
    return nullptr;
  if (settings.arm_length > 0)
    return std::make_shared<Arm>(settings.arm_length, unit, wave.sense, Size::given, most_inside);
  return std::make_shared<Arm>(enlargement * lengths.range_of_influence(tolerance), unit,
                               wave.sense, Size::chosen, most_inside);
}

double ArmFitting::far_medium_error(const Wave &wave) const {
  // The medium is taken to be at rest ahead of the strip and inside it, where some of the last
  // turn's wake and of the front's foot are left. The foot decays more slowly towards the centre,
  // where the medium moves more slowly.
  const Lengths lengths(wave);
  const double depth = Arm::margin * arm.unit;
  const double exponent = depth / lengths.decay / (1 + depth / lengths.core);
  return wake_left(wave) + std::exp(-exponent) * lengths.front_sensitivity();
}

bool ArmFitting::can_stand_in_for(const Domain &wanted) const {
  constexpr double allowed_change_of_unit = 0.1;
  if (!Fitting::can_stand_in_for(wanted))
    return false;
  const Arm &other = dynamic_cast<const Arm &>(wanted);
  return std::abs(arm.unit / other.unit - 1) <= allowed_change_of_unit &&
         std::abs(arm.lines.rows.back() / other.lines.rows.back() - 1) <= allowed_change_of_unit;
}

double ArmFitting::front_offset(const View &view, const double rho) const {
  const Wave &wave = view.wave;
  if (const auto *own = dynamic_cast<const Arm *>(&wave.domain()))
    return own->offset(rho, wave.scalars.shape);
  // A retracting finger, which only a box can hold, leans far forward.
  const double lead = fitting_of(wave.domain())->has_soft_front() ? 2 * rho : 0;
  // The search starts well ahead of the front's foot, and covers less than a turn.
  const double half_turn = pi * view.frame().velocity.norm() / std::abs(wave.omega());
  const double ahead = std::min(15 * arm.unit + lead, half_turn / 2);
  const double behind = std::min(1.5 * half_turn, 2 * rho + ahead);
  const Placement unsheared{view.frame(), std::vector<double>(arm.knots().size(), 0.)};
  const auto front = find_upstroke(wave, view.on(arm, unsheared), Point(wave.sense * ahead, -rho),
                                   Point(-wave.sense * behind, -rho));
  if (!front)
    throw NoResult("The spiral's arm does not reach the far boundary. Choose a shorter "
                   "Domain/Arm length.");
  return (*front)[0];
}

InitialGuess ArmFitting::receive(const Wave &wave, const Closure & /*closure*/) const {
  const View view = View::from_tip(wave);
  require_recovered_core(view, arm);
  std::vector<double> offsets;
  for (const double rho : arm.knots())
    offsets.push_back(front_offset(view, rho));
  InitialGuess guess = view.guess_on(arm, offsets);
  guess.wave.scalars.frame.velocity[1] = 0;
  // From arm to arm, mesh coordinates already follow the front.
  if (arm.is_like(wave.domain()))
    guess.fields = wave.sampler();
  return guess;
}

} // namespace spirula
