#include "waves/trains/dispersion.h"

#include <spirula/base/errors.h>

#include "base/parameters.h"
#include "discretization/meshes/error_estimate.h"
#include "model/medium/point_kinetics.h"
#include "numerics/paths/events.h"
#include "numerics/paths/follower.h"

namespace spirula {

namespace {

/// The coordinates are a parameter or the wavelength, and the speed.
struct TrainFamily : Family {
  TrainFamily(WaveTrain start, const Scalar &free)
      : train(std::move(start)), free(free), first_speed(train.speed()) {}

  bool is_in_wavelength() const { return free == Scalar::shape(0); }

  Coordinates coordinates() const override {
    return {is_in_wavelength() ? train.wavelength() : train.wave().scalars[free], train.speed()};
  }

  Coordinates scales() const override {
    // A strong medium's fold is at a small share of its speed, so those steps shrink with that.
    constexpr double of_parameter = 0.25, of_speed = 0.05;
    if (!is_in_wavelength())
      return {of_parameter * train.wave().scale_of(free), of_speed * train.speed()};
    // The first two make a smooth plot. But a heart cell's wake lasts for thousands of the pulse's
    // widths, over which the curve is flat.
    constexpr double of_first_speed = 0.02, least_share = 0.08, most_share = 0.5,
                     widths_to_flat = 50;
    const double of_wavelength =
        std::clamp(least_share * train.wavelength() / (widths_to_flat * train.width()), least_share,
                   most_share);
    return {of_wavelength * train.wavelength(), of_first_speed * first_speed};
  }

  std::optional<Coordinates> tangent(const Coordinates &normal) override {
    const std::optional<Coordinates> slopes = train.tangent(free, normal);
    return slopes ? slopes : throw PathEnd("The wave trains have no tangent.", "");
  }

  Neighbour correct(const Step &step) const override {
    // Across a kink in the kinetics, a new mesh changes the speed by up to this share of a step.
    constexpr double mesh_noise = 0.05;
    auto next = std::make_shared<TrainFamily>(*this);
    const bool is_solved = next->train.step_across(free, step.prediction, step.normal);
    return {is_solved && step.is_met_by(next->coordinates(), mesh_noise) ? next : nullptr};
  }

  WaveTrain train;
  Scalar free;
  double first_speed;
};

/// Steps until the visitor has had enough, or no further train can be found and visited.
void follow_trains(Follower &path, const std::function<bool()> &wants_more) {
  try {
    while (wants_more()) {
      path.step();
      path.look_ahead();
    }
  } catch (const NoResult &end) {
    const WaveTrain &last = path.as<TrainFamily>().train;
    last.wave().context->progress("stopping at the speed {:.4g}. {}", last.speed(), end.what());
  }
}

/// The path just past the next fold, as the speed changes with this sign.
std::optional<Follower> past_fold(const WaveTrain &train, const Scalar &parameter,
                                  const double direction) {
  constexpr unsigned int most_steps = 200;
  Activity activity(train.wave().context->screen, "looking for the fold");
  Follower path(std::make_shared<TrainFamily>(train, parameter), {{0, direction}}, {"parameter"});
  unsigned int n_steps = 0;
  follow_trains(path, [&] {
    activity.reach(fmt::format("at the value {:.4g}", path.value()));
    return path.n_folds == 0 && n_steps++ < most_steps;
  });
  return path.n_folds > 0 ? std::optional(path) : std::nullopt;
}

/// Next to a fold, Newton's method may land on the slow branch. There a faster activator slows a
/// lone pulse down.
WaveTrain on_fast_branch(const WaveTrain &pulse) {
  const Scalar excitability = Scalar::excitability();
  if (const auto slopes = pulse.tangent(excitability, {0, 1}); !slopes || (*slopes)[0] >= 0)
    return pulse;
  std::optional<Follower> path = past_fold(pulse, excitability, 1);
  if (!path)
    throw NoResult("Only a pulse of the slow, unstable branch was found.");
  path->go_to(pulse.wave().scalars.excitability);
  return path->as<TrainFamily>().train;
}

Follower shortening(const WaveTrain &train) {
  return {std::make_shared<TrainFamily>(train, Scalar::shape(0)),
          Follower::Bearing::along_parameter(2, -1),
          {"wavelength"}};
}

} // namespace

void PulseSettings::declare_parameters(dealii::ParameterHandler &prm) {
  add_number(prm, "Wavelength", wavelength,
             "The wave train's wavelength; 0 gives the solitary pulse.",
             dealii::Patterns::Double(0, 1e12));
  prm.add_parameter("Dispersion curve", finds_dispersion,
                    "Whether to write the speed against the wavelength to dispersion.csv.");
  prm.add_parameter("Fold", finds_fold,
                    "Whether to find the value of Continuation/Parameter at which the wave ends.");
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

WaveTrain with_wavelength(WaveTrain train, const double wavelength) {
  const std::string failure =
      fmt::format("No wave train of Pulse/Wavelength = {} was found", wavelength);
  // A long stride could take pulses onto the slow branch, so they go by the dispersion curve.
  if (train.wave().excitation->recovery_rate > 0 && wavelength < train.wavelength())
    try {
      Follower path = shortening(train);
      path.go_to(wavelength);
      return path.as<TrainFamily>().train;
    } catch (const PathEnd &end) {
      throw NoResult(fmt::format("{}. {}", failure, end.what()));
    }
  if (!train.set_wavelength(wavelength))
    throw NoResult(fmt::format("{}: they end near {:.4g}.", failure, train.wavelength()));
  return train;
}

void follow_dispersion_curve(const WaveTrain &train,
                             const std::function<void(const WaveTrain &)> &visit) {
  constexpr double least_share_of_speed = 0.1, past_shortest = 1.05;
  Activity activity(train.wave().context->screen, "following the dispersion curve");
  double shortest = train.wavelength();
  Follower path = shortening(train);
  follow_trains(path, [&] {
    activity.reach(fmt::format("at the wavelength {:.4g}", path.value()));
    const WaveTrain &reached = path.as<TrainFamily>().train;
    visit(reached);
    shortest = std::min(shortest, path.value());
    return path.value() < past_shortest * shortest &&
           reached.speed() > least_share_of_speed * train.speed();
  });
}

std::optional<Fold> find_fold(const WaveTrain &train, const Scalar &parameter) {
  const std::optional<Follower> path = past_fold(train, parameter, -1);
  return path ? fold_next_to(path->as<TrainFamily>().train, parameter) : std::nullopt;
}

std::optional<Fold> fold_next_to(WaveTrain train, const Scalar &parameter) {
  // The search need be no better than the mesh, whose noise is far above rounding at a kink.
  constexpr double share_of_mesh_error = 0.5, rounding = 1e-11;
  ZeroSearch search(train.speed(), 0);
  const auto sample_at = [&](const double speed) -> std::optional<FoldSample> {
    const auto slopes =
        train.set_speed_on_mesh(speed, parameter) ? train.tangent(parameter, {0, 1}) : std::nullopt;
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
