#include <spirula/frozen/weak_form.h>

namespace spirula {

namespace {

/// One cell's matrix, as products of dense tables: each species' rows are testᵀ trial.
class CellJacobian {
public:
  CellJacobian(const Wave &wave, const Scalars &scalars, const Terms &terms)
      : held(wave), space(*wave.space), medium(*wave.medium), scalars(scalars), terms(terms),
        table(space.element.table), n_species(space.n_species), n_nodes(space.element.n_nodes()),
        n_points(space.element.n_points()), values(space.make_cell_values()),
        shapes(n_points, n_nodes), gradients(2 * n_points, n_nodes), states(n_points, n_species),
        derivatives(n_points, n_species * n_species), metrics(n_points), fluxes(gradients),
        stiffness(n_nodes), test(shapes), trial(n_points, n_species * n_nodes),
        rows(n_nodes, n_species * n_nodes) {
    shapes.fill(table);
    gradients.fill(table, 0, 0, n_points);
  }

  void compute(const unsigned int cell, const Vector &fields, const Direction *upwind,
               double *entries) {
    evaluate_coefficients(cell, fields);
    compute_stiffness();
    for (std::size_t i = 0; i < n_species; ++i) {
      tabulate_trial(i);
      if (held.diffusion(i) > 0) {
        shapes.Tmmult(rows, trial);
      } else {
        for (std::size_t q = 0; q < n_points; ++q)
          combine(1, upwind[q], q, &test(q, 0));
        test.Tmmult(rows, trial);
      }
      rows.add(stiffness, -medium.diffusion(scalars)[i], 0, i * n_nodes);
      std::copy_n(&rows(0, 0), rows.n_elements(), entries + i * rows.n_elements());
    }
  }

private:
  /// Writes (factor + direction·∇) φ at a quadrature point, for every φ.
  void combine(const double factor, const Direction &direction, const std::size_t q,
               double *row) const {
    const double *value = &table(q, 0);
    const double *along_x = &table(n_points + q, 0), *along_y = &table(2 * n_points + q, 0);
    const double x = direction[0], y = direction[1];
    for (std::size_t k = 0; k < n_nodes; ++k)
      row[k] = factor * value[k] + x * along_x[k] + y * along_y[k];
  }

  /// Leaves the metrics in the unit cell's coordinates, with the weights in them.
  void evaluate_coefficients(const unsigned int cell, const Vector &fields) {
    space.read(cell, fields, values);
    shapes.mTmult(states, values);
    for (std::size_t q = 0; q < n_points; ++q) {
      const QuadraturePoint &point = space.quadrature(cell)[q];
      const Metric metric = space.geometry->metric(point.position, scalars);
      const dealii::Tensor<2, 2> weighted = terms.motion * point.weight * point.to_unit;
      metrics[q] = {weighted * metric.diffusion * transpose(point.to_unit),
                    weighted * metric.velocity, point.weight * metric.area};
      medium.jacobian(&states(q, 0), scalars, &derivatives(q, 0));
    }
  }

  void compute_stiffness() {
    for (std::size_t q = 0; q < n_points; ++q)
      for (unsigned int d = 0; d < 2; ++d)
        combine(0, metrics[q].diffusion[d], q, &fluxes(d * n_points + q, 0));
    gradients.Tmmult(stiffness, fluxes);
  }

  void tabulate_trial(const std::size_t i) {
    for (std::size_t q = 0; q < n_points; ++q)
      for (std::size_t j = 0; j < n_species; ++j) {
        const double rate = terms.reaction * derivatives(q, i * n_species + j);
        combine(metrics[q].area * (i == j ? rate - terms.mass : rate),
                i == j ? metrics[q].velocity : Direction(), q, &trial(q, j * n_nodes));
      }
  }

  const Wave &held;
  const Space &space;
  const Medium &medium;
  const Scalars &scalars;
  const Terms &terms;
  const Matrix &table;
  const std::size_t n_species, n_nodes, n_points;
  Matrix values, shapes, gradients, states, derivatives;
  std::vector<Metric> metrics;
  Matrix fluxes, stiffness, test, trial, rows;
};

} // namespace

void WeakForm::jacobian(const Vector &fields, const Scalars &scalars, const Terms &terms,
                        CellMatrix &matrix) const {
  const Timed timed(held.context->timers, "Jacobians");
  const Space &space = *held.space;
  CellJacobian local(held, scalars, terms);
  fields.update_ghost_values();
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell)
    local.compute(cell, fields, &upwind[std::size_t{cell} * space.element.n_points()],
                  matrix.of(cell));
  boundary.add_jacobian(terms.motion, matrix);
}

} // namespace spirula
