// Follows wave trains as their wavelength or a parameter changes.
#pragma once

#include "numerics/paths/follower.h"
#include "waves/trains/wave_train.h"

namespace spirula {

class TrainPath : public Follower {
public:
  /// The wavelength is Scalar::shape(0). The heading is in that scalar and the speed.
  TrainPath(const WaveTrain &start, const Scalar &free, const Coordinates &heading);

  const WaveTrain &train() const;

  /// Steps until the visitor has had enough, or no further train can be found and visited.
  void advance_while(const std::function<bool()> &wants_more);

  /// To just past the next fold. Whether it came to one. `goes_on` sees each train before that, and
  /// may end the search.
  [[nodiscard]] bool pass_fold(const std::function<bool(const WaveTrain &)> &goes_on = {});
};

} // namespace spirula
