#include <spirula/frozen/weak_form.h>

namespace spirula {

namespace {

bool every_cell(unsigned int /*cell*/) {
  return true;
}

} // namespace

CentralDifference::CentralDifference(const Scalars &scalars, const Scalar &scalar,
                                     const double scale)
    : above(scalars), below(scalars) {
  // Near the cube root of the machine's precision, where truncation and rounding are equal.
  const double step = 1e-5 * scale;
  above[scalar] += step;
  below[scalar] -= step;
  width = above[scalar] - below[scalar];
}

WeakForm::WeakForm(const Wave &held, const unsigned int upwind_degree)
    : held(held), boundary(held) {
  const Timed timed(held.context->timers, "residuals");
  const Space &space = *held.space;
  const double slowest = 1 / held.scales().slow_time();
  upwind.resize(std::size_t{space.n_cells()} * space.element.n_points());
  auto direction = upwind.begin();
  for (unsigned int cell = 0; cell < space.n_cells() && upwind_degree > 0; ++cell)
    for (const QuadraturePoint &point : space.quadrature(cell)) {
      const Metric metric = held.geometry().metric(point.position, held.scalars);
      const Direction flow = point.to_unit * metric.velocity / metric.area;
      *direction++ =
          -flow / std::sqrt((2. * upwind_degree * flow).norm_square() + slowest * slowest);
    }
}

template <typename MetricAt, typename SourceAt, typename CellTest>
Vector WeakForm::integrate(const Vector &fields, const double *diffusion, const MetricAt &metric_at,
                           const SourceAt &source_at, const CellTest &is_involved) const {
  const Timed timed(held.context->timers, "residuals");
  const Space &space = *held.space;
  const unsigned int n_points = space.element.n_points();
  Matrix values = space.make_cell_values();
  Matrix at_points(space.n_species, std::size_t{3} * n_points);
  std::vector<double> state(space.n_species), source(space.n_species);
  Vector sums = space.make_vector();
  fields.update_ghost_values();

  for (unsigned int cell = 0; cell < space.n_cells(); ++cell) {
    if (!is_involved(cell))
      continue;
    space.read(cell, fields, values);
    values.mTmult(at_points, space.element.table);
    for (unsigned int q = 0; q < n_points; ++q) {
      const QuadraturePoint &point = space.quadrature(cell)[q];
      const Metric metric = metric_at(point.position);
      const Direction flow = point.to_unit * metric.velocity;
      for (unsigned int i = 0; i < space.n_species; ++i)
        state[i] = at_points(i, q);
      source_at(point.position, state.data(), source.data());

      for (unsigned int i = 0; i < space.n_species; ++i) {
        const Point gradient(at_points(i, n_points + q), at_points(i, 2 * n_points + q));
        const double on_value = point.weight * (flow * gradient + metric.area * source[i]);
        Direction on_gradient =
            held.diffusion(i) > 0 ? Direction() : on_value * upwind[cell * n_points + q];
        if (diffusion[i] != 0)
          on_gradient -= point.weight * diffusion[i] *
                         (point.to_unit * (metric.diffusion * (gradient * point.to_unit)));
        at_points(i, q) = on_value;
        at_points(i, n_points + q) = on_gradient[0];
        at_points(i, 2 * n_points + q) = on_gradient[1];
      }
    }
    at_points.mmult(values, space.element.table);
    space.add(cell, values, sums);
  }
  return sums;
}

Vector WeakForm::residual(const Vector &fields, const Scalars &scalars, const Terms &terms) const {
  const Geometry &geometry = held.geometry();
  const Medium &medium = *held.medium;
  Vector sums = integrate(
      fields, medium.diffusion(scalars),
      [&](const Point &point) {
        Metric metric = geometry.metric(point, scalars);
        metric.diffusion *= terms.motion;
        metric.velocity *= terms.motion;
        return metric;
      },
      [&](const Point & /*point*/, const double *state, double *source) {
        medium.rates(state, scalars, source);
        for (unsigned int i = 0; i < medium.n_species(); ++i)
          source[i] = terms.reaction * source[i] - terms.mass * state[i];
      },
      every_cell);
  boundary.add_residual(fields, scalars, terms.motion, sums);
  held.space->finish(sums);
  return sums;
}

Vector WeakForm::derivative(const Vector &fields, const Scalars &scalars,
                            const Scalar &scalar) const {
  const std::size_t first_diffusion = held.medium->first_diffusion;
  if (scalar.kind == Scalar::Kind::constant && scalar.index >= first_diffusion)
    return derivative_by_diffusion(fields, scalars, scalar.index - first_diffusion);
  return scalar.tunes_medium() ? derivative_by_kinetics(fields, scalars, scalar)
                               : derivative_by_placement(fields, scalars, scalar);
}

/// The difference is exact where the metric is linear in the scalar, as in the frame's velocities
/// on a rigid domain, or quadratic, as in an arm's offsets.
Vector WeakForm::derivative_by_placement(const Vector &fields, const Scalars &scalars,
                                         const Scalar &scalar) const {
  const Geometry &geometry = held.geometry();
  const CentralDifference difference(scalars, scalar, held.scale_of(scalar));
  const double slope = 1 / difference.width;
  const auto metric_slope = [&](const Point &point) {
    const Metric high = geometry.metric(point, difference.above);
    const Metric low = geometry.metric(point, difference.below);
    return Metric{slope * (high.diffusion - low.diffusion), slope * (high.velocity - low.velocity),
                  slope * (high.area - low.area)};
  };
  const auto rates = [&](const Point & /*point*/, const double *state, double *source) {
    held.medium->rates(state, scalars, source);
  };
  const auto is_involved = [&](const unsigned int cell) {
    return scalar.kind != Scalar::Kind::shape ||
           geometry.is_shaped_by(scalar.index, held.space->cell_centre(cell));
  };
  Vector sums =
      integrate(fields, held.medium->diffusion(scalars), metric_slope, rates, is_involved);
  held.space->finish(sums);
  return sums;
}

Vector WeakForm::derivative_by_kinetics(const Vector &fields, const Scalars &scalars,
                                        const Scalar &scalar) const {
  const Medium &medium = *held.medium;
  const CentralDifference difference(scalars, scalar, held.scale_of(scalar));
  const double slope = 1 / difference.width;
  const auto area_alone = [&](const Point &point) {
    return Metric{{}, {}, slope * held.geometry().metric(point, scalars).area};
  };
  std::vector<double> lower_rates(medium.n_species());
  const auto change_of_rates = [&](const Point & /*point*/, const double *state, double *source) {
    medium.rates(state, difference.above, source);
    medium.rates(state, difference.below, lower_rates.data());
    for (unsigned int i = 0; i < medium.n_species(); ++i)
      source[i] -= lower_rates[i];
  };
  Vector sums =
      integrate(fields, medium.diffusion(scalars), area_alone, change_of_rates, every_cell);
  // The rest state, which flows in upstream, moves with the constants.
  boundary.add_residual(fields, difference.above, slope, sums);
  boundary.add_residual(fields, difference.below, -slope, sums);
  held.space->finish(sums);
  return sums;
}

Vector WeakForm::derivative_by_diffusion(const Vector &fields, const Scalars &scalars,
                                         const unsigned int species) const {
  std::vector<double> diffusion(held.space->n_species, 0.);
  diffusion[species] = 1;
  Vector sums = integrate(
      fields, diffusion.data(),
      [&](const Point &point) {
        return Metric{held.geometry().metric(point, scalars).diffusion, {}, 0};
      },
      [](const Point & /*point*/, const double * /*state*/, double * /*source*/) {}, every_cell);
  held.space->finish(sums);
  return sums;
}

Vector WeakForm::load(const std::function<void(const Point &, double *)> &source,
                      const Scalars &scalars) const {
  const Geometry &geometry = held.geometry();
  Vector sums = integrate(
      held.space->make_vector(), held.medium->diffusion(scalars),
      [&](const Point &point) { return geometry.metric(point, scalars); },
      [&](const Point &point, const double * /*state*/, double *values) {
        source(geometry.to_plane(point, scalars), values);
      },
      every_cell);
  held.space->finish(sums);
  return sums;
}

} // namespace spirula
