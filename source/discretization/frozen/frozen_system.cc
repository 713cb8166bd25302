#include "discretization/frozen/frozen_system.h"

#include "discretization/frozen/domain.h"

#include <deal.II/base/mpi.h>

namespace spirula {

FrozenSystem::FrozenSystem(const Wave &wave, const Closure &closure,
                           const unsigned int upwind_degree)
    : start(wave), closure(closure),
      upwind_degree(upwind_degree > 0 ? upwind_degree : wave.space->element.degree),
      weak_form(wave, this->upwind_degree), scalar_unknowns(unknowns_of(wave, closure)),
      scalar_equations(conditions_of(wave, closure)), ranges(wave.ranges()) {}

BorderedVector FrozenSystem::zero() const {
  return {start.space->partitioner, static_cast<unsigned int>(scalar_unknowns.size())};
}

BorderedVector FrozenSystem::pack(const Wave &wave) const {
  BorderedVector x = zero();
  x.field.copy_locally_owned_data_from(wave.fields);
  for (unsigned int k = 0; k < scalar_unknowns.size(); ++k)
    x.border[k] = wave.scalars[scalar_unknowns[k]];
  return x;
}

Wave FrozenSystem::unpack(const BorderedVector &x) const {
  Wave wave = start;
  wave.fields.copy_locally_owned_data_from(x.field);
  wave.space->make_continuous(wave.fields);
  for (unsigned int k = 0; k < scalar_unknowns.size(); ++k)
    wave.scalars.set(scalar_unknowns[k], x.border[k]);
  return wave;
}

BorderedVector FrozenSystem::residual(const BorderedVector &x) const {
  const Wave wave = unpack(x);
  BorderedVector result;
  result.field = weak_form.residual(wave.fields, wave.scalars);
  for (const Condition &condition : scalar_equations)
    result.border.push_back(condition.row * wave.fields + condition.offset(wave.scalars));
  return result;
}

BorderedMatrix &FrozenSystem::jacobian(const BorderedVector &x) {
  const Wave wave = unpack(x);
  weak_form = WeakForm(wave, upwind_degree);
  wave.frozen_geometry().renew_phase_conditions(wave, closure, scalar_equations);
  return linearise(x, Terms());
}

BorderedMatrix &FrozenSystem::linearise(const BorderedVector &x, const Terms &terms) {
  const Wave wave = unpack(x);
  matrix.reset();
  matrix.emplace(weak_form.jacobian(wave.fields, wave.scalars, terms), scalar_unknowns.size());
  // A symmetry can make the block singular to rounding, and then the border's elimination has no
  // digit left. This leaves it four, and GMRES takes the shift out again.
  matrix->block->diagonal_shift = 1e-12;
  for (unsigned int j = 0; j < scalar_unknowns.size(); ++j) {
    const BorderedVector column = derivative(wave, scalar_unknowns[j]);
    matrix->columns[j] = column.field;
    matrix->rows[j] = scalar_equations[j].row;
    for (unsigned int i = 0; i < scalar_equations.size(); ++i)
      matrix->corner(i, j) = column.border[i];
  }
  return *matrix;
}

BorderedVector FrozenSystem::derivative(const Wave &wave, const Scalar &scalar) const {
  BorderedVector result;
  result.field = weak_form.derivative(wave.fields, wave.scalars, scalar);
  const CentralDifference difference(wave.scalars, scalar, wave.scale_of(scalar));
  for (const Condition &condition : scalar_equations)
    result.border.push_back(
        (condition.offset(difference.above) - condition.offset(difference.below)) /
        difference.width);
  return result;
}

BorderedVector FrozenSystem::equation_weights() const {
  return equation_weights_of(start, scalar_unknowns.size());
}

BorderedVector equation_weights_of(const Wave &wave, const unsigned int n_border) {
  const Space &space = *wave.space;
  const Scales &scales = wave.scales();
  BorderedVector weights(space.partitioner, n_border);
  std::fill(weights.border.begin(), weights.border.end(), 1.);
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell) {
    const double spacing = space.cell_size(cell) / space.element.degree;
    const double measure = std::pow(spacing * scales.length, space.element.dimension / 2.);
    for (unsigned int k = 0; k < space.dofs(cell).size(); ++k)
      if (const unsigned int dof = space.dofs(cell)[k]; dof < weights.field.locally_owned_size()) {
        const unsigned int i = k / space.element.n_nodes();
        weights.field.local_element(dof) = 1 / (measure * scales.range[i] * scales.rate[i]);
      }
  }
  return weights;
}

double FrozenSystem::size_of(const BorderedVector &step) const {
  double size = 0;

  for (unsigned int k = 0; k < ranges.locally_owned_size(); ++k)
    size = std::max(size, std::abs(step.field.local_element(k)) / ranges.local_element(k));
  for (unsigned int k = 0; k < scalar_unknowns.size(); ++k)
    size = std::max(size, std::abs(step.border[k]) / start.scale_of(scalar_unknowns[k]));
  return mpi::max(size, start.space->communicator());
}

} // namespace spirula
