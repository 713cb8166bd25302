#include "waves/motions/first_fields.h"

#include <spirula/base/errors.h>

#include "waves/sketches/sketches.h"

namespace spirula {

namespace {

Matrix with_trail(const Matrix &species, const Matrix &earlier, const unsigned int activator) {
  Matrix values(species.m(), species.n() + 1);
  for (std::size_t k = 0; k < species.m(); ++k) {
    std::copy_n(&species(k, 0), species.n(), &values(k, 0));
    values(k, species.n()) = earlier(k, activator);
  }
  return values;
}

} // namespace

FirstFields::FirstFields(const FrontScales &scales, std::optional<Wave> given, Problem &problem)
    : scales(scales), saved(std::move(given)), cycle(scales.cycle), speed(scales.speed) {
  if (saved || scales.model.initial_fields || scales.model.cell ||
      scales.wave.excitation->is_phase_wave)
    return;
  try {
    train = shortened_for_spiral(problem.users_train());
  } catch (const NoResult &absence) {
    problem.context->progress("{} So the first wave that was seen is wound up.", absence.what());
    return;
  }
  cycle = train->period();
  speed = train->speed();
}

void FirstFields::wind_plane_wave(const double longer) {
  train.reset();
  cycle = longer;
  speed = scales.speed;
}

Sampler FirstFields::sampler() const {
  const unsigned int activator = scales.wave.medium->activator;
  if (saved || scales.model.initial_fields)
    return [this, activator](const std::vector<Point> &points) {
      const Matrix given =
          saved ? saved->in_plane()(points)
                : initial_fields_at(points, scales.model, scales.wave.context->communicator);
      return with_trail(given, given, activator);
    };
  const auto time_at = [this](const Point &place) {
    // A spiral on one of the mesh's axes would keep its symmetry, stable or not.
    const Direction point = place - scales.width * Point(0.3, 0.1);
    // The arm starts straight, as an involute does.
    const double lag = std::hypot(2 * pi * point.norm() / (speed * cycle), 1.) - 1;
    return -cycle * (std::atan2(scales.model.sense * point[1], point[0]) + lag) / (2 * pi);
  };
  if (!train)
    return pointwise(scales.wave.medium->n_species() + 1, [this, time_at](const Point &place) {
      return scales.state_in_cycle(time_at(place), cycle);
    });
  return [this, time_at, activator](const std::vector<Point> &points) {
    const auto earlier_by = [&](const double time) {
      std::vector<Point> on_ring = points;
      for (Point &point : on_ring)
        point = Point(speed * (time - time_at(point)), 0);
      return train->wave().sampler()(on_ring);
    };
    return with_trail(earlier_by(0), earlier_by(scales.trail_time), activator);
  };
}

} // namespace spirula
