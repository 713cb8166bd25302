#include "waves/flowers/section.h"

#include "discretization/frozen/core.h"

namespace spirula {

namespace {

/// The window takes in the front's curl at the tip.
constexpr double window_in_lengths = 12;

/// With them, a field of the size of the species' ranges has the norm 1.
Vector weights_of(const Wave &wave, const std::function<double(const Point &)> &window) {
  Vector weights = wave.space->interpolate_for_all_species(window);
  weights /= weights.l2_norm();
  return weights.divided_by(wave.ranges());
}

} // namespace

Section::Section(const Wave &wave, const Vector &end, const PeriodMap &map,
                 const RigidMotion &motion) {
  const Space &space = *wave.space;
  const double length = wave.scales().length, width = window_in_lengths * length;
  Wave state = wave;
  state.fields = fields = pulled_back(end, space, motion, space);
  rates = pulled_back(map.final_rates(), space, motion, space);
  tip = core_of(state).tip;
  squared_weights = weights_of(wave, [&](const Point &point) {
    return std::exp(-point.distance_square(tip) / (width * width));
  });
  squared_weights.scale(squared_weights);
  wide_weights =
      weights_of(wave, [&](const Point &point) { return std::exp(-point.distance(tip) / width); });

  const double step = 0.02 * length;
  for (unsigned int d = 0; d < 2; ++d) {
    Point offset;
    offset[d] = step;
    directions[d] = pulled_back(end, space, motion * RigidMotion{0, offset}, space);
    directions[d] -= pulled_back(end, space, motion * RigidMotion{0, -offset}, space);
    directions[d] /= 2 * step;
  }
  directions[2] = space.interpolate_for_all_species([](const Point &point) { return point[0]; });
  directions[2].scale(directions[1]);
  Vector other = space.interpolate_for_all_species([](const Point &point) { return point[1]; });
  other.scale(directions[0]);
  directions[2] -= other;

  // The last direction is made orthogonal to the others, so its row stands alone.
  Matrix rigid(3, 3);
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j)
      rigid(i, j) = product(directions[i], directions[j]);
  rigid.gauss_jordan();
  inverse_products.reinit(4, 4);
  inverse_products.fill(rigid);
  directions[3] = rates;
  const Shares moving = shares_in(rates);
  subtract(moving, directions[3]);
  inverse_products(3, 3) = 1 / product(directions[3], directions[3]);
  frame = {-moving[2], Point(-moving[0], -moving[1])};
}

double Section::product(const Vector &a, const Vector &b) const {
  double sum = 0;
  for (unsigned int k = 0; k < a.locally_owned_size(); ++k)
    sum += a.local_element(k) * b.local_element(k) * squared_weights.local_element(k);
  return mpi::sum(sum, a.get_mpi_communicator());
}

Section::Shares Section::shares_in(const Vector &change) const {
  Shares shares{};
  for (unsigned int j = 0; j < shares.size(); ++j) {
    const double along = product(directions[j], change);
    for (unsigned int i = 0; i < shares.size(); ++i)
      shares[i] += inverse_products(i, j) * along;
  }
  return shares;
}

void Section::subtract(const Shares &shares, Vector &from) const {
  for (unsigned int j = 0; j < shares.size(); ++j)
    if (shares[j] != 0)
      from.add(-shares[j], directions[j]);
}

Orbit Section::returned(const Vector &end, Orbit orbit) const {
  // Fronts may be moved by adding derivatives only for a small part of their width.
  constexpr double linear_share_of_length = 0.1, largest_share_of_period = 0.04;
  constexpr unsigned int most_rounds = 5;
  const Space &space = *orbit.wave.space;
  Shares excess{};
  for (unsigned int round = 0; round < most_rounds; ++round) {
    orbit.wave.fields = pulled_back(end, space, orbit.motion, space);
    Vector change = orbit.wave.fields;
    change -= fields;
    excess = shares_in(change);
    orbit.motion = orbit.motion * RigidMotion{-excess[2], {-excess[0], -excess[1]}};
    if (std::hypot(excess[0], excess[1]) + std::abs(excess[2]) * space.geometry->reach() <
        linear_share_of_length * orbit.wave.scales().length)
      break;
  }
  excess[3] = std::clamp(excess[3], -largest_share_of_period * orbit.period,
                         largest_share_of_period * orbit.period);
  subtract(excess, orbit.wave.fields);
  space.make_continuous(orbit.wave.fields);
  orbit.period -= excess[3];
  orbit.motion = orbit.motion * RigidMotion::of(frame, -excess[3]);
  return orbit;
}

} // namespace spirula
