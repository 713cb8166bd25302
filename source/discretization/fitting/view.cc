#include "discretization/fitting/view.h"

#include "discretization/frozen/core.h"

namespace spirula {

View View::from_centre(const Wave &wave) {
  return {wave, wave.frame().centre()};
}

View View::from_tip(const Wave &wave) {
  const Point tip = core_of(wave).tip;
  const Direction forward = wave.sense * wave.frame().velocity_at(tip);
  return {wave, tip, std::atan2(forward[1], forward[0])};
}

Frame View::frame() const {
  return {wave.omega(), rotated(wave.frame().velocity_at(origin), -angle)};
}

Sampler View::on(const Geometry &geometry, const Placement &placement) const {
  return composed(wave.in_plane(), [*this, &geometry, placement](const Point &point) {
    return origin + rotated(geometry.to_plane(point, placement), angle);
  });
}

InitialGuess View::guess_on(const Domain &domain, const std::vector<double> &shape) const {
  Wave moved = wave;
  moved.scalars.frame = frame();
  moved.scalars.shape = shape;
  if (wave.omega() != 0 && origin.norm() > 0)
    moved.set_far_speed(wave.far_speed());
  return {moved, on(domain, moved.scalars), rotated(wave.domain().focus(wave) - origin, -angle)};
}

} // namespace spirula
