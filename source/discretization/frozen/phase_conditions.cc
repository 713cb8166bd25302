#include "discretization/frozen/phase_conditions.h"

namespace spirula {

Condition pinning(const Wave &wave, const Point &point, const unsigned int which) {
  const unsigned int species = wave.tip().species[which];
  const double range = wave.scales().range[species];
  Vector row = wave.space->point_functional(point, species);
  row /= range;
  return {row, [medium = wave.medium, which, range](const Scalars &scalars) {
            return -medium->tip(scalars).levels[which] / range;
          }};
}

Condition vanishing(const Wave &wave, const Scalar &scalar) {
  return {wave.space->make_vector(),
          [scalar, scale = wave.scale_of(scalar)](const Scalars &scalars) {
            return scalars[scalar] / scale;
          }};
}

Template::Template(const Wave &wave)
    : wave(wave), form(wave, /*upwind_degree=*/0),
      weighted(wave.fields.divided_by(wave.ranges()).divided_by(wave.ranges())) {}

Condition Template::without(const Scalar &motion, const std::optional<double> distance) const {
  Vector row = form.rigid_transport(weighted, wave.scalars, motion);
  if (distance)
    row.scale(wave.space->interpolate_for_all_species([width = *distance](const Point &point) {
      return std::exp(-point.square() / (width * width));
    }));
  Vector relative = wave.ranges();
  relative.scale(row);
  row /= relative.l1_norm();
  const double at_template = row * wave.fields;
  return {row, [at_template](const Scalars & /*scalars*/) { return -at_template; }};
}

} // namespace spirula
