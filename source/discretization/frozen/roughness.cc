#include "discretization/frozen/roughness.h"

namespace spirula {

Roughness::Roughness(const Element &element, std::vector<double> ranges)
    : highest_modes(element.highest_modes()), ranges(std::move(ranges)),
      modes(this->ranges.size(), element.n_nodes()) {}

double Roughness::operator()(const Matrix &values) const {
  values.mTmult(modes, highest_modes);
  double largest = 0;
  for (unsigned int i = 0; i < modes.m(); ++i) {
    double sum = 0;
    for (unsigned int k = 0; k < modes.n(); ++k)
      sum += modes(i, k) * modes(i, k);
    largest = std::max(largest, std::sqrt(sum / static_cast<double>(modes.n())) / ranges[i]);
  }
  return largest;
}

std::vector<double> roughness_of(const Wave &wave, const double ignored_size) {
  const Space &space = *wave.space;
  const Roughness roughness(space.element, wave.scales().range);
  Matrix values = space.make_cell_values();
  std::vector<double> result(space.n_cells());
  wave.fields.update_ghost_values();
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell)
    if (ignored_size == 0 || space.cell_size(cell) > ignored_size) {
      space.read(cell, wave.fields, values);
      result[cell] = roughness(values);
    }
  return result;
}

double largest_roughness(const Wave &wave, const double ignored_size) {
  double largest = 0;
  for (const double roughness : roughness_of(wave, ignored_size))
    largest = std::max(largest, roughness);
  return mpi::max(largest, wave.space->communicator());
}

} // namespace spirula
