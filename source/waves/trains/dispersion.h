#pragma once

// Families of waves in one dimension: the dispersion curve, and the fold at which they end.

#include "base/error_bar.h"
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

/// Throws NoResult, with the cause, if the train cannot be lengthened to one.
WaveTrain solitary_pulse(WaveTrain train);

/// On the fast branch. Throws NoResult if there is none.
WaveTrain with_wavelength(WaveTrain train, double wavelength);

/// Calls back for ever shorter trains, from a long one to just past the shortest.
void follow_dispersion_curve(const WaveTrain &train,
                             const std::function<void(const WaveTrain &)> &visit);

/// Where the fast branch of waves meets the slow one, and both end.
struct Fold {
  /// Its error is only an estimate, until it is refined.
  Measured value;
  double speed;
  /// At the fold, to within that error.
  WaveTrain train;
};

/// The fold in a parameter, at the train's wavelength.
std::optional<Fold> find_fold(const WaveTrain &train, const Scalar &parameter);

/// The same, for a train whose speed is within some per cent of the fold's.
std::optional<Fold> fold_next_to(WaveTrain train, const Scalar &parameter);

} // namespace spirula
