#include "waves/trains/train_path.h"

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

} // namespace

TrainPath::TrainPath(const WaveTrain &start, const Scalar &free, const Coordinates &heading)
    : Follower(std::make_shared<TrainFamily>(start, free), {heading, heading[0]},
               {free == Scalar::shape(0) ? "wavelength" : "parameter"}) {}

const WaveTrain &TrainPath::train() const {
  return as<TrainFamily>().train;
}

void TrainPath::advance_while(const std::function<bool()> &wants_more) {
  try {
    while (wants_more()) {
      step();
      look_ahead();
    }
  } catch (const NoResult &end) {
    train().wave().context->progress("stopping at the speed {:.4g}. {}", train().speed(),
                                     end.what());
  }
}

bool TrainPath::pass_fold(const std::function<bool(const WaveTrain &)> &goes_on) {
  constexpr unsigned int most_steps = 200;
  Activity activity(train().wave().context->screen, "looking for the fold");
  unsigned int n_steps = 0;
  advance_while([&] {
    activity.reach(fmt::format("at the value {:.4g}", value()));
    return n_folds == 0 && (!goes_on || goes_on(train())) && n_steps++ < most_steps;
  });
  return n_folds > 0;
}

} // namespace spirula
