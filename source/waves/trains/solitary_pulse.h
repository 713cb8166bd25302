// The solitary pulse, and the fold at which it ends.
#pragma once

#include "base/error_bar.h"
#include "waves/trains/wave_train.h"

namespace spirula {

/// Next to a fold, Newton's method may have landed on the slow branch. This gives the long train
/// itself if it has not, or has no solitary pulse to tell by, and else that pulse. Throws NoResult.
WaveTrain on_fast_branch(const WaveTrain &train);

/// On the fast branch. Throws NoResult, with the cause, if the train cannot be lengthened to one.
WaveTrain solitary_pulse(WaveTrain train);

/// A long train with a lower excitability. Throws a Verdict if pulses end at a fold on the way, and
/// NoResult if they are lost.
WaveTrain weakened_to(double target, const WaveTrain &train);

/// About where a slower activator carries no wave: at a fold, or where the path is lost.
struct TrainsEnd {
  double excitability;
  bool is_fold;
};

/// Nothing if the train lives with an activator that is slower by this factor.
std::optional<TrainsEnd> end_within(double factor, const WaveTrain &train);

/// Whether a lone pulse is only a few of its decay lengths wide.
bool is_thin(const WaveTrain &train);

/// Whether the pulse is thin, or ends at a fold if the activator is a little slower. A spiral's
/// core is then large, if there is one.
bool is_weak(const WaveTrain &train);

/// With the parameter changed until the pulse's broken end will neither curl nor retract quickly.
WaveTrain pulse_for_finger(WaveTrain pulse, const Scalar &parameter);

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
