#include "waves/trains/solitary_pulse.h"

#include "base/outcome.h"
#include "discretization/meshes/error_estimate.h"
#include "model/medium/point_kinetics.h"
#include "numerics/paths/events.h"
#include "waves/trains/train_errors.h"
#include "waves/trains/train_path.h"

namespace spirula {

namespace {

/// On the slow branch it slows a wave down. On the fast one it may, but only by way of the wake.
bool is_sped_up_by_activator(const WaveTrain &train) {
  const auto slopes = train.tangent(Scalar::excitability(), {0, 1});
  return slopes && (*slopes)[0] >= 0;
}

/// Throws a Verdict if the pulses that have just passed a fold never get as weak as the target.
void require_fold_below(const double target, const WaveTrain &past_fold) {
  // For the digits in the message.
  constexpr double tolerance = 1e-4;
  const std::optional<Fold> rough = fold_next_to(past_fold, Scalar::excitability());
  if (!rough)
    return;
  const Measured value =
      with_whole_error(rough, Scalar::excitability(), tolerance).value_or(*rough).value;
  if (value.value - value.error.total() > target)
    throw Verdict(
        Outcome::no_spiral,
        fmt::format("No spiral exists in this medium: it is too weakly excitable even for a plane "
                    "wave. The solitary pulse ends at a fold, where the activator is {:.5g} times "
                    "as fast. Task = pulse, in a stronger medium, finds where waves end.",
                    value.value));
}

} // namespace

WaveTrain on_fast_branch(const WaveTrain &train) {
  WaveTrain pulse = train;
  if (!(train.wave().excitation->recovery_rate > 0) || is_sped_up_by_activator(train) ||
      !pulse.make_solitary())
    return train;
  if (is_sped_up_by_activator(pulse))
    return pulse;
  TrainPath path(pulse, Scalar::excitability(), {0, 1});
  if (!path.pass_fold())
    throw NoResult("A pulse was found, but not shown to be of the fast, stable branch.");
  path.go_to(pulse.wave().scalars.excitability);
  return path.train();
}

WaveTrain solitary_pulse(WaveTrain train) {
  if (train.make_solitary())
    return on_fast_branch(train);
  const Wave &wave = train.wave();
  if (wave.excitation->recovery_rate > 0)
    throw NoResult(
        fmt::format("No solitary pulse was found: wave trains could not be followed beyond the "
                    "wavelength {:.4g}. Set Pulse/Wavelength for one of those.",
                    train.wavelength()));
  if (PointJacobian(*wave.medium, wave.scalars, wave.excitation->recovered).is_neutral())
    throw NoResult(std::string("No solitary pulse was found. ") + family_of_rest_states);
  throw NoResult("No solitary pulse was found, because no stable rest state was. Set "
                 "Pulse/Wavelength for a wave train.");
}

WaveTrain weakened_to(const double target, const WaveTrain &train) {
  // Lone pulses live in weaker media than any train does.
  WaveTrain longest = train;
  const bool is_solitary = longest.make_solitary();
  TrainPath path(is_solitary ? longest : train, Scalar::excitability(), {-1, 0});
  try {
    path.go_to(target);
    return path.train();
  } catch (const PathEnd &) {
    if (is_solitary && path.n_folds > 0)
      require_fold_below(target, path.train());
    throw NoResult(fmt::format(
        "No plane wave was found in this medium. One with the activator {:.4g} times as fast "
        "could be followed no closer. Try Model/Initial fields, or Task = evolve.",
        path.value()));
  }
}

std::optional<TrainsEnd> end_within(const double factor, const WaveTrain &train) {
  TrainPath path(train, Scalar::excitability(), {-1, 0});
  try {
    path.go_to(path.value() / factor);
    return std::nullopt;
  } catch (const PathEnd &) {
    const bool is_fold = path.n_folds > 0;
    return {{is_fold ? path.bearing.fold_value : path.value(), is_fold}};
  }
}

bool is_thin(const WaveTrain &train) {
  // A core is then some ten decay lengths wide, and its tip looks like a finger.
  constexpr double least_number = 0.33;
  return train.wave().excitation->recovery_rate > 0 && train.hakim_karma_number() > least_number;
}

bool is_weak(const WaveTrain &train) {
  // Where a pulse gets to its fold before it is thin, cores are infinite until the activator
  // is 1.01 to 1.16 times as fast as there.
  constexpr double near_fold = 1.25;
  if (!(train.wave().excitation->recovery_rate > 0))
    return false;
  if (is_thin(train))
    return true;
  const std::optional<TrainsEnd> end = end_within(near_fold, train);
  return end && end->is_fold;
}

WaveTrain pulse_for_finger(WaveTrain pulse, const Scalar &parameter) {
  // Hakim and Karma's, at which a sharp front's finger stands. A wide front's pulse comes to its
  // fold first, and its finger stands a little before that.
  constexpr double critical_number = 0.535;
  const auto is_too_thin = [](const WaveTrain &train) {
    return train.hakim_karma_number() > critical_number;
  };
  const bool starts_too_thin = is_too_thin(pulse);
  TrainPath path(pulse, parameter, {0, starts_too_thin ? 1. : -1.});
  std::ignore = path.pass_fold([&](const WaveTrain &next) {
    if (!is_too_thin(next))
      pulse = next;
    return is_too_thin(next) == starts_too_thin;
  });
  return pulse;
}

std::optional<Fold> find_fold(const WaveTrain &train, const Scalar &parameter) {
  TrainPath path(train, parameter, {0, -1});
  return path.pass_fold() ? fold_next_to(path.train(), parameter) : std::nullopt;
}

std::optional<Fold> fold_next_to(WaveTrain train, const Scalar &parameter) {
  // The search need be no better than the mesh, whose noise is far above rounding at a kink.
  constexpr double share_of_mesh_error = 0.5, rounding = 1e-11;
  ZeroSearch search(train.speed(), 0);
  const auto sample_at = [&](const double speed) -> std::optional<FoldSample> {
    const auto slopes =
        train.set_speed(speed, parameter) ? train.tangent(parameter, {0, 1}) : std::nullopt;
    if (!slopes)
      return std::nullopt;
    const Wave &wave = train.wave();
    const ErrorBar error =
        estimate_error(wave, train.at_its_speed(parameter), parameter, {}).goal.bar;
    return {{{wave.scalars[parameter], error},
             (*slopes)[0],
             std::max(share_of_mesh_error * error.mesh, rounding * wave.scale_of(parameter))}};
  };
  const std::optional<LocatedFold> fold = locate_fold(search, train.speed(), sample_at);
  return fold ? std::optional(Fold{fold->parameter, fold->place, train}) : std::nullopt;
}

} // namespace spirula
