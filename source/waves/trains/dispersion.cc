#include "waves/trains/dispersion.h"

#include <spirula/base/errors.h>

#include "base/parameters.h"
#include "model/medium/point_kinetics.h"
#include "numerics/paths/events.h"
#include "numerics/paths/follower.h"

namespace spirula {

namespace {

/// The coordinates are a parameter or the wavelength, and the speed.
struct TrainFamily : Family {
  TrainFamily(WaveTrain train, const Scalar &free, const double speed_step)
      : train(std::move(train)), free(free), speed_step(speed_step) {}

  bool is_in_wavelength() const { return free == Scalar::shape(0); }

  Coordinates coordinates() const override {
    return {is_in_wavelength() ? train.wavelength() : train.wave().scalars[free], train.speed()};
  }

  Coordinates scales() const override {
    // The first makes a smooth plot. But a heart cell's wake lasts for thousands of the pulse's
    // widths, over which the curve is flat.
    constexpr double least_share = 0.08, most_share = 0.5, widths_to_flat = 50, of_parameter = 0.25;
    const double of_wavelength =
        std::clamp(least_share * train.wavelength() / (widths_to_flat * train.width()), least_share,
                   most_share);
    return {is_in_wavelength() ? of_wavelength * train.wavelength()
                               : of_parameter * train.wave().scale_of(free),
            speed_step};
  }

  std::optional<Coordinates> tangent(const Coordinates &normal) override {
    const std::optional<Coordinates> slopes = train.tangent(free, normal);
    return slopes ? slopes : throw PathEnd("The wave trains have no tangent.", "");
  }

  Neighbour correct(const Step &step) const override {
    auto next = std::make_shared<TrainFamily>(*this);
    const bool is_solved = step.holds_parameter && is_in_wavelength()
                               ? next->train.step_to_wavelength(step.prediction[0])
                               : next->train.step_across(free, step.prediction, step.normal);
    return {is_solved && step.is_met_by(next->coordinates(), 0) ? next : nullptr};
  }

  WaveTrain train;
  Scalar free;
  double speed_step;
};

/// Steps until the visitor has had enough, the trains have all but stopped, or they end.
void follow_trains(Follower path, const std::function<bool(const Follower &)> &wants_more) {
  constexpr double least_share_of_speed = 0.1;
  const double least_speed = least_share_of_speed * path.as<TrainFamily>().train.speed();
  try {
    while (wants_more(path) && path.as<TrainFamily>().train.speed() > least_speed) {
      path.step();
      path.look_ahead();
    }
  } catch (const PathEnd &) {
    path.as<TrainFamily>().train.wave().context->progress("the wave trains end at the speed {:.4g}",
                                                          path.as<TrainFamily>().train.speed());
  }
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
    return train;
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

void follow_dispersion_curve(const WaveTrain &train,
                             const std::function<void(const WaveTrain &)> &visit) {
  constexpr double share_of_top_speed = 0.02, past_shortest = 1.05;
  Activity activity(train.wave().context->screen, "following the dispersion curve");
  double shortest = train.wavelength();
  follow_trains(
      {std::make_shared<TrainFamily>(train, Scalar::shape(0), share_of_top_speed * train.speed()),
       Follower::Bearing::along_parameter(2, -1),
       {}},
      [&](const Follower &path) {
        activity.reach(fmt::format("at the wavelength {:.4g}", path.value()));
        visit(path.as<TrainFamily>().train);
        shortest = std::min(shortest, path.value());
        return path.value() < past_shortest * shortest;
      });
}

std::optional<Fold> find_fold(const WaveTrain &train, const Scalar &parameter) {
  constexpr double share_of_speed = 0.05;
  constexpr unsigned int most_steps = 100;
  Activity activity(train.wave().context->screen, "looking for the fold");
  std::optional<WaveTrain> past_fold;
  unsigned int n_steps = 0;
  const Follower::Bearing slowing{{0, -1}};
  follow_trains({std::make_shared<TrainFamily>(train, parameter, share_of_speed * train.speed()),
                 slowing,
                 {}},
                [&](const Follower &path) {
                  activity.reach(fmt::format("at the value {:.4g}", path.value()));
                  if (path.n_folds > 0)
                    past_fold = path.as<TrainFamily>().train;
                  return !past_fold && n_steps++ < most_steps;
                });
  return past_fold ? fold_next_to(*past_fold, parameter) : std::nullopt;
}

std::optional<Fold> fold_next_to(WaveTrain train, const Scalar &parameter) {
  // About the error of a ring's mesh.
  constexpr double tolerance = 1e-11;
  ZeroSearch search(train.speed(), 0);
  const auto sample_at = [&](const double speed) -> std::optional<FoldSample> {
    const auto slopes =
        train.set_speed(speed, parameter) ? train.tangent(parameter, {0, 1}) : std::nullopt;
    if (!slopes)
      return std::nullopt;
    return {{{train.wave().scalars[parameter], {}},
             (*slopes)[0],
             tolerance * train.wave().scale_of(parameter)}};
  };
  const std::optional<LocatedFold> fold = locate_fold(search, train.speed(), sample_at);
  return fold ? std::optional(Fold{fold->parameter, fold->place, train}) : std::nullopt;
}

} // namespace spirula
