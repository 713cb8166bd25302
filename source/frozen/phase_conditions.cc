#include <spirula/frozen/front.h>
#include <spirula/frozen/phase_conditions.h>
#include <spirula/frozen/weak_form.h>
#include <spirula/geometry/arm.h>
#include <spirula/geometry/box.h>

namespace spirula {

namespace {

/// A species takes its tip value at a point.
Condition pin(const Wave &wave, const Point &point, const unsigned int species) {
  const double range = wave.scales().range[species];
  Vector row = wave.space->point_functional(point, species);
  row /= range;
  return {row, [medium = wave.medium, species, range](const Scalars &scalars) {
            return -medium->tip(scalars)[species] / range;
          }};
}

/// Conditions that keep the change from a wave orthogonal to its rigid motions.
class Template {
public:
  explicit Template(const Wave &wave) : wave(wave), form(wave, /*upwind_degree=*/0) {
    std::vector<double> weights;
    for (const double range : wave.scales().range)
      weights.push_back(1 / (range * range));
    weighted = wave.space->by_species(weights);
    weighted.scale(wave.fields);
  }

  /// Everywhere, or only within a distance of the origin.
  Condition without(const Scalar &motion, const std::optional<double> distance = {}) const {
    Vector row = form.derivative(weighted, wave.scalars, motion);
    if (distance)
      row.scale(wave.space->interpolate([&](const std::vector<Point> &points) {
        Matrix window(points.size(), wave.space->n_species);
        for (unsigned int k = 0; k < points.size(); ++k)
          std::fill_n(&window(k, 0), window.n(),
                      std::exp(-points[k].square() / (*distance * *distance)));
        return window;
      }));
    row /= row.l1_norm() * wave.scales().range[0];
    const double at_template = row * wave.fields;
    return {row, [at_template](const Scalars & /*scalars*/) { return -at_template; }};
  }

private:
  const Wave &wave;
  WeakForm form;
  Vector weighted;
};

Condition vanishing(const Wave &wave, const Scalar &scalar) {
  return {wave.space->make_vector(),
          [scalar, scale = wave.scale_of(scalar)](const Scalars &scalars) {
            return scalars[scalar] / scale;
          }};
}

std::vector<Condition> rigid_conditions(const Wave &wave, const Closure &closure) {
  if (const auto angle = wall_condition(wave, closure))
    return {*angle, pin(wave, Point(), 0), pin(wave, Point(), 1)};
  const Template change(wave);
  if (closure.phase == Phase::templated || closure.phase == Phase::sliding)
    return {closure.phase == Phase::sliding ? vanishing(wave, Scalar::omega())
                                            : change.without(Scalar::omega()),
            change.without(Scalar::velocity(0)), change.without(Scalar::velocity(1))};
  if (closure.phase == Phase::tip || wave.geometry().anchor == Anchor::tip)
    return {change.without(Scalar::omega()), pin(wave, Point(), 0), pin(wave, Point(), 1)};
  // The core sets ω. Far coils that are still settling must not pull on it.
  const double core = 2 * std::max(wave.involute_offset, 10 * wave.scales().length);
  return {change.without(Scalar::omega(), core), vanishing(wave, Scalar::velocity(0)),
          vanishing(wave, Scalar::velocity(1))};
}

} // namespace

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
  std::vector<Scalar> unknowns{Scalar::velocity(0)};
  const Geometry::Kind kind = wave.geometry().kind;
  if (kind != Geometry::Kind::ring)
    unknowns.push_back(Scalar::omega());
  if (kind == Geometry::Kind::disk || kind == Geometry::Kind::box)
    unknowns.push_back(Scalar::velocity(1));
  if (kind == Geometry::Kind::arm)
    for (unsigned int k = 0; k < wave.scalars.shape.size(); ++k)
      unknowns.push_back(Scalar::shape(k));
  if (closure.extra)
    unknowns.push_back(*closure.extra);
  return unknowns;
}

std::vector<Condition> conditions_of(const Wave &wave, const Closure &closure) {
  std::vector<Condition> conditions;
  if (wave.geometry().kind == Geometry::Kind::ring) {
    conditions = {pin(wave, Point(), 0)};
  } else if (const auto *arm = dynamic_cast<const Arm *>(&wave.geometry())) {
    conditions = {pin(wave, Point(), 0), pin(wave, Point(), 1)};
    for (const double rho : arm->knots())
      conditions.push_back(pin(wave, Point(0, -rho), 0));
  } else {
    conditions = rigid_conditions(wave, closure);
  }
  if (closure.extra)
    conditions.push_back({wave.space->make_vector(), closure.constraint});
  return conditions;
}

std::optional<Condition> wall_condition(const Wave &wave, const Closure &closure) {
  const auto *box = dynamic_cast<const Box *>(&wave.geometry());
  if (box == nullptr || box->anchor != Anchor::tip || closure.phase != Phase::anchored)
    return std::nullopt;
  const Point left = box->lower, right(box->upper[0], box->lower[1]);
  const auto front =
      wave.sense > 0 ? find_upstroke(wave, right, left) : find_upstroke(wave, left, right);
  if (!front)
    return Condition{wave.space->make_vector(), [](const Scalars &) { return std::nan(""); }};

  // When the activator there rises by δ, the foot moves by -δ/u_x, and w·n changes with it.
  const double speed = wave.scale_of(Scalar::velocity(0));
  const double gain = -wave.omega() / (speed * gradients_at(wave, *front)[0][0]);
  Vector row = wave.space->point_functional(*front, 0);
  row *= gain;
  return Condition{row, [=, medium = wave.medium, length = box->reach()](const Scalars &scalars) {
                     const Direction flow = scalars.frame.velocity_at(*front);
                     const double curl = -scalars.frame.omega * length / flow[0];
                     const double excess = std::max(curl / closure.free_curl - 1, 0.);
                     const double tilt = std::tan(closure.wall_angle) + excess * excess / 2;
                     return (flow[1] + tilt * std::abs(flow[0])) / speed -
                            gain * medium->tip(scalars)[0];
                   }};
}

} // namespace spirula
