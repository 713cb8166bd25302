#include "waves/trains/dispersion.h"

#include "base/parameters.h"
#include "waves/trains/train_path.h"

namespace spirula {

void PulseSettings::declare_parameters(dealii::ParameterHandler &prm) {
  add_number(prm, "Wavelength", wavelength,
             "The wave train's wavelength; 0 gives the solitary pulse.",
             dealii::Patterns::Double(0, 1e12));
  prm.add_parameter("Dispersion curve", finds_dispersion,
                    "Whether to write the speed against the wavelength to dispersion.csv.");
  prm.add_parameter("Fold", finds_fold,
                    "Whether to find the value of Continuation/Parameter at which the wave ends.");
}

WaveTrain with_wavelength(WaveTrain train, const double wavelength) {
  const std::string failure =
      fmt::format("No wave train of Pulse/Wavelength = {} was found", wavelength);
  // A long stride could take pulses onto the slow branch, so they go by the dispersion curve.
  if (train.wave().excitation->recovery_rate > 0 && wavelength < train.wavelength())
    try {
      TrainPath path(train, Scalar::shape(0), {-1, 0});
      path.go_to(wavelength);
      return path.train();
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
  TrainPath path(train, Scalar::shape(0), {-1, 0});
  path.advance_while([&] {
    activity.reach(fmt::format("at the wavelength {:.4g}", path.value()));
    visit(path.train());
    shortest = std::min(shortest, path.value());
    return path.value() < past_shortest * shortest &&
           path.train().speed() > least_share_of_speed * train.speed();
  });
}

} // namespace spirula
