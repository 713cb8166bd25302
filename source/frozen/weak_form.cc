#include <spirula/base/row_arithmetic.h>
#include <spirula/frozen/jacobian.h>

namespace spirula {

namespace {

Packs upwinding_of(const Wave &wave, const double degree) {
  const CellBatches &batches = wave.space->batches();
  const auto metric = batches.metric(wave.scalars);
  const double slowest = 1 / wave.scales().slow_time();
  Packs upwind(2 * batches.size * batches.n_points);
  for (std::size_t batch = 0; batch < batches.size; ++batch) {
    const MetricRows &rows = metric->batches[batch];
    double *x = upwind.from(2 * batch * batches.n_points), *y = x + batches.row_length;
    for (std::size_t k = 0; k < batches.row_length; ++k) {
      const double flow_x = rows.flow[0][k], flow_y = rows.flow[1][k];
      const double decay = slowest * rows.area[k];
      // The last term is for the cells without weight.
      const double tau = 1 / std::sqrt(4 * degree * degree * (flow_x * flow_x + flow_y * flow_y) +
                                       decay * decay + std::numeric_limits<double>::min());
      x[k] = -tau * flow_x;
      y[k] = -tau * flow_y;
    }
  }
  return upwind;
}

/// A row for each species.
Packs rows_for(const Space &space) {
  return Packs(space.n_species * space.element.n_points());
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
    : held(std::make_shared<Wave>(held)) {
  const Timed timed(held.context->timers, "residuals");
  boundary = std::make_shared<BoundaryTerms>(held);
  for (unsigned int i = 0; i < held.space->n_species && upwind_degree > 0 && !upwind; ++i)
    if (!held.diffuses(i))
      upwind = std::make_shared<Packs>(upwinding_of(held, upwind_degree));
}

UpwindRows WeakForm::upwind_rows(const unsigned int species, const std::size_t batch) const {
  if (!upwind || held->diffuses(species))
    return {};
  const std::size_t n_points = held->space->element.n_points();
  return {upwind->from(2 * batch * n_points), upwind->from((2 * batch + 1) * n_points)};
}

void WeakForm::integrate(const std::size_t batch, BatchFields &fields, const Integrand &integrand,
                         Vector &sums) const {
  const auto &[metric, motion, diffusion, sources, source_factor, linear] = integrand;
  const std::size_t length = held->space->element.n_points() * pack_size;
  double *strong = fields.weights()[0];
  for (unsigned int i = 0; i < held->space->n_species; ++i) {
    const Jet field = fields.of(i);
    set_to_sum(
        length, strong,
        {{motion, metric.flow[0], field[1]},
         {motion, metric.flow[1], field[2]},
         sources != nullptr ? Product{source_factor, metric.area, sources + i * length} : Product(),
         {linear, metric.area, field[0]}});
    fields.set_flux(i, upwind_rows(i, batch), strong, diffusion, metric);
    fields.integrate(batch, i, sums);
  }
}

Vector WeakForm::residual(const Vector &fields, const Scalars &scalars, const Terms &terms) const {
  const Timed timed(held->context->timers, "residuals");
  const Space &space = *held->space;
  const CellBatches &batches = space.batches();
  const auto metric = batches.metric(scalars);
  BatchFields at_points(space);
  Packs rates = rows_for(space);
  Matrix diffusion = held->medium->diffusion(scalars);
  diffusion *= terms.motion;
  Vector sums = space.make_vector();
  fields.update_ghost_values();
  for (std::size_t batch = 0; batch < batches.size; ++batch) {
    at_points.read(batch, fields, terms.motion != 0);
    held->medium->rates(batches.row_length, at_points.states(), scalars,
                        {rates.from(), batches.row_length});
    integrate(batch, at_points,
              {metric->batches[batch], terms.motion, diffusion, rates.from(), terms.reaction,
               -terms.mass},
              sums);
  }
  boundary->add_product(fields, terms.motion, /*is_transposed=*/false, sums);
  boundary->add_inflow(scalars, terms.motion, sums);
  space.finish(sums);
  return sums;
}

std::shared_ptr<CellOperator> WeakForm::jacobian(const Vector &fields, const Scalars &scalars,
                                                 const Terms &terms) const {
  return std::make_shared<Jacobian>(*this, fields, scalars, terms);
}

Vector WeakForm::derivative(const Vector &fields, const Scalars &scalars,
                            const Scalar &scalar) const {
  const Timed timed(held->context->timers, "residuals");
  const std::size_t first_diffusion = held->medium->first_diffusion;
  fields.update_ghost_values();
  Vector sums = !scalar.tunes_medium() ? derivative_by_placement(fields, scalars, scalar)
                : scalar.kind == Scalar::Kind::constant && scalar.index >= first_diffusion
                    ? derivative_by_diffusion(fields, scalars, scalar.index - first_diffusion)
                    : derivative_by_kinetics(fields, scalars, scalar);
  held->space->finish(sums);
  return sums;
}

/// The difference is exact where the metric is linear in the scalar, as in the frame's velocities
/// on a rigid domain, or quadratic, as in an arm's offsets.
Vector WeakForm::derivative_by_placement(const Vector &fields, const Scalars &scalars,
                                         const Scalar &scalar) const {
  const Space &space = *held->space;
  const CellBatches &batches = space.batches();
  const CentralDifference difference(scalars, scalar, held->scale_of(scalar));
  const auto is_involved = [&](const std::size_t batch) {
    bool any = scalar.kind != Scalar::Kind::shape;
    for (std::size_t lane = 0; lane < pack_size && !any; ++lane)
      any = held->geometry().is_shaped_by(
          scalar.index, space.cell_centre(CellBatches::cell_in(space, batch, lane)));
    return any;
  };
  BatchFields at_points(space);
  Packs rates = rows_for(space), scratch(MetricRows::n_rows * batches.n_points);
  const Matrix diffusion = held->medium->diffusion(scalars);
  Vector sums = space.make_vector();
  for (std::size_t batch = 0; batch < batches.size; ++batch) {
    if (!is_involved(batch))
      continue;
    const MetricRows slope =
        batches.metric_slope(batch, difference.above, difference.below, difference.width, scratch);
    at_points.read(batch, fields);
    if (slope.area != nullptr)
      held->medium->rates(batches.row_length, at_points.states(), scalars,
                          {rates.from(), batches.row_length});
    integrate(batch, at_points, {slope, 1, diffusion, rates.from()}, sums);
  }
  return sums;
}

Vector WeakForm::derivative_by_kinetics(const Vector &fields, const Scalars &scalars,
                                        const Scalar &scalar) const {
  const Space &space = *held->space;
  const CellBatches &batches = space.batches();
  const std::size_t length = batches.row_length;
  const CentralDifference difference(scalars, scalar, held->scale_of(scalar));
  const double slope = 1 / difference.width;
  const auto metric = batches.metric(scalars);
  BatchFields at_points(space);
  Packs high = rows_for(space), low = high;
  const Matrix no_diffusion(space.n_species);
  Vector sums = space.make_vector();
  for (std::size_t batch = 0; batch < batches.size; ++batch) {
    at_points.read(batch, fields, /*with_derivatives=*/false);
    held->medium->rates(length, at_points.states(), difference.above, {high.from(), length});
    held->medium->rates(length, at_points.states(), difference.below, {low.from(), length});
    set_to_sum(space.n_species * length, high.from(), {{1, high.from()}, {-1, low.from()}});
    integrate(batch, at_points, {metric->batches[batch], 0, no_diffusion, high.from(), slope},
              sums);
  }
  // The rest state, which flows in upstream, moves with the constants.
  boundary->add_inflow(difference.above, slope, sums);
  boundary->add_inflow(difference.below, -slope, sums);
  return sums;
}

Vector WeakForm::derivative_by_diffusion(const Vector &fields, const Scalars &scalars,
                                         const unsigned int entry) const {
  const Space &space = *held->space;
  const auto metric = space.batches().metric(scalars);
  const auto [row, column] = held->medium->diffusion_entries[entry];
  Matrix diffusion(space.n_species);
  diffusion(row, column) = 1;
  BatchFields at_points(space);
  Vector sums = space.make_vector();
  for (std::size_t batch = 0; batch < metric->batches.size(); ++batch) {
    at_points.read(batch, fields);
    integrate(batch, at_points, {{metric->batches[batch].diffusion}, 1, diffusion}, sums);
  }
  return sums;
}

Vector WeakForm::load(const std::function<void(const Point &, double *)> &source,
                      const Scalars &scalars) const {
  const Space &space = *held->space;
  const CellBatches &batches = space.batches();
  const auto metric = batches.metric(scalars);
  BatchFields at_points(space);
  Packs sources = rows_for(space);
  std::vector<double> values(space.n_species);
  const Matrix no_diffusion(space.n_species);
  Vector sums = space.make_vector();
  for (std::size_t batch = 0; batch < batches.size; ++batch) {
    for (std::size_t k = 0; k < batches.row_length; ++k) {
      const unsigned int cell = CellBatches::cell_in(space, batch, k % pack_size);
      source(held->geometry().to_plane(space.quadrature(cell)[k / pack_size].position, scalars),
             values.data());
      for (unsigned int i = 0; i < space.n_species; ++i)
        sources.from(i * batches.n_points)[k] = values[i];
    }
    integrate(batch, at_points, {metric->batches[batch], 0, no_diffusion, sources.from()}, sums);
  }
  space.finish(sums);
  return sums;
}

} // namespace spirula
