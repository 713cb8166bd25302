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

/// Whether pulses end at a fold if the activator is a little slower. A spiral's core is then large,
/// if there is one.
bool is_weak(const WaveTrain &train);

/// The last of the fast branch as a parameter slows the pulse down: at its fold, or where it is
/// lost.
WaveTrain weakest_pulse(WaveTrain pulse, const Scalar &parameter);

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
