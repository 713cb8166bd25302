#include <spirula/base/timing.h>
#include <spirula/frozen/weak_form.h>

namespace spirula {

namespace {

bool every_cell(unsigned int /*cell*/) {
  return true;
}

} // namespace

WeakForm::WeakForm(const Wave &held, const unsigned int upwind_degree)
    : held(held), boundary(held) {
  const Timed timed("residuals");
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
  const Timed timed("residuals");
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
  // The residual is linear in the metric and in the rates, so only those are differenced. In the
  // frame's velocities on a disk or box they are linear, and in an arm's offsets quadratic.
  const Geometry &geometry = held.geometry();
  const Medium &medium = *held.medium;
  const Space &space = *held.space;
  if (scalar.kind == Scalar::Kind::constant && scalar.index >= medium.first_diffusion)
    return diffusion_term(fields, scalars, scalar.index - medium.first_diffusion);
  const double step = 1e-5 * held.scale_of(scalar);
  Scalars above = scalars, below = scalars;
  above[scalar] += step;
  below[scalar] -= step;
  const double slope = 1 / (above[scalar] - below[scalar]);
  std::vector<double> lower_rates(medium.n_species());

  Vector sums = integrate(
      fields, medium.diffusion(scalars),
      [&](const Point &point) {
        const Metric high = geometry.metric(point, above), low = geometry.metric(point, below);
        return Metric{slope * (high.diffusion - low.diffusion),
                      slope * (high.velocity - low.velocity),
                      scalar.tunes_medium() ? slope * high.area : slope * (high.area - low.area)};
      },
      [&](const Point & /*point*/, const double *state, double *source) {
        medium.rates(state, above, source);
        if (scalar.tunes_medium()) {
          medium.rates(state, below, lower_rates.data());
          for (unsigned int i = 0; i < medium.n_species(); ++i)
            source[i] -= lower_rates[i];
        }
      },
      [&](const unsigned int cell) {
        return scalar.kind != Scalar::Kind::shape ||
               geometry.is_shaped_by(scalar.index, space.cell_centre(cell));
      });
  if (scalar.tunes_medium()) {
    // The rest state, which flows in upstream, moves with the constants.
    boundary.add_residual(fields, above, slope, sums);
    boundary.add_residual(fields, below, -slope, sums);
  }
  space.finish(sums);
  return sums;
}

Vector WeakForm::diffusion_term(const Vector &fields, const Scalars &scalars,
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
