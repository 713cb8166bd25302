#include "waves/curves/locus.h"

#include <spirula/base/errors.h>

namespace spirula {

Wave Locus::with_values(Wave wave, const TwoValues &values) const {
  for (unsigned int k = 0; k < values.size(); ++k)
    wave.scalars[parameters[k]] = values[k];
  if (!wave.medium->admits(wave.scalars))
    throw NoResult("A parameter is at its bound.");
  wave.rescale();
  return wave;
}

LocusPoint Locus::solved_point(TwoValues values, const unsigned int free, const Measured &solved,
                               const double figure) {
  TwoValues errors{};
  values[free] = solved.value;
  errors[free] = solved.error.total();
  return {values, errors, figure};
}

} // namespace spirula
