#include <spirula/frozen/domain.h>

namespace spirula {

Closure Closure::exchanging(const Scalar &free, const Wave &wave, const Scalar &fixed,
                            const double value) const {
  Closure exchanged = *this;
  exchanged.extra = free;
  exchanged.constraint = [fixed, value, scale = wave.scale_of(fixed)](const Scalars &scalars) {
    return (scalars[fixed] - value) / scale;
  };
  return exchanged;
}

std::vector<Scalar> unknowns_of(const Wave &wave, const Closure &closure) {
  std::vector<Scalar> unknowns = wave.frozen_geometry().unknowns();
  if (closure.extra)
    unknowns.push_back(*closure.extra);
  return unknowns;
}

std::vector<Condition> conditions_of(const Wave &wave, const Closure &closure) {
  std::vector<Condition> conditions = wave.frozen_geometry().phase_conditions(wave, closure);
  if (closure.extra)
    conditions.push_back({wave.space->make_vector(), closure.constraint});
  return conditions;
}

} // namespace spirula
