#pragma once

#include <spirula/algorithms/study.h>

namespace spirula {

/// In a medium weaker than this, a wave looks more like a finger than like a spiral.
constexpr double finger_weakness = 0.33;

/// A guess at a wave: its frame and medium, and its fields in the plane.
struct Sketch {
  Wave wave;
  Sampler fields;
};

/// A wave train wound into an Archimedean spiral about the origin, at a likely wavelength.
Sketch sketch_spiral(WaveTrain train, const Settings &settings);

/// Half of a plane pulse, with its tip at the origin.
Sketch sketch_finger(const WaveTrain &pulse, const Settings &settings);

/// The rigid spiral in the train's medium, on a small disk. It is found if the core is small.
std::optional<Wave> seed_spiral(const WaveTrain &train, Study &study);

/// The finger that neither grows nor retracts, in a small box, at the value of a parameter that
/// this takes.
std::optional<Wave> seed_finger(const Scalar &parameter, Study &study);

/// Changes a parameter until the train has a weakness, or comes as close to that as it can.
void tune_weakness(WaveTrain &train, const Scalar &parameter, double weakness);

} // namespace spirula
