// Wave trains by their wavelength.
#pragma once

#include "waves/trains/wave_train.h"

namespace spirula {

/// The subsection `Pulse`.
struct PulseSettings {
  double wavelength = 0;
  bool finds_dispersion = true;
  bool finds_fold = true;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler & /*prm*/) const {}
};

/// On the fast branch. Throws NoResult if there is none.
WaveTrain with_wavelength(WaveTrain train, double wavelength);

/// Calls back for ever shorter trains, from a long one to just past the shortest.
void follow_dispersion_curve(const WaveTrain &train,
                             const std::function<void(const WaveTrain &)> &visit);

} // namespace spirula
