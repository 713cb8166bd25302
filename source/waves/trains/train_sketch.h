#pragma once

// The mesh of a wave train, and a first guess at one.

#include "discretization/frozen/wave.h"

namespace spirula {

/// Cells of the front's size, or the back's, across a pulse of this speed and width. They grow
/// ahead of it and behind. Throws NoResult if that takes too many.
std::shared_ptr<const Space> train_space(const Wave &wave, double wavelength, double speed,
                                         double width);

/// Null if no cell is.
std::shared_ptr<const Space> refined_where_rough(const Wave &wave, double allowed);

/// The wave with these fields, on that space or on a finer one if the medium asks for it.
Wave guess_on(const std::shared_ptr<const Space> &space, const Wave &wave, const Sampler &fields);

/// The wave of a plane wave as it was seen, on a ring with one of its likely periods.
Wave sketch_train(Wave wave, double period);
std::vector<double> likely_periods(const Excitation &observed);

} // namespace spirula
