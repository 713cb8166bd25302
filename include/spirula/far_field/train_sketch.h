#pragma once

// The mesh of a wave train, and a first guess at one.

#include <spirula/frozen/wave.h>

namespace spirula {

/// Cells of the front's size across a pulse of this speed and width, which grow ahead of it and
/// behind. Throws NoResult if that takes too many.
std::shared_ptr<const Space> train_space(const Wave &wave, double wavelength, double speed,
                                         double width);

/// The excitation at a point of the wave's medium, laid out in space at a likely speed.
Wave sketch_train(Wave wave);

} // namespace spirula
