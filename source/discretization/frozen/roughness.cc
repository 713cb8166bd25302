#include "discretization/frozen/roughness.h"

#include "base/packs.h"
#include "model/formulas/smoothing.h"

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

std::vector<bool> cells_with_thin_steps(const Wave &wave, const double largest_change) {
  constexpr double roughness_of_jump = 3e-3;
  const Space &space = *wave.space;
  std::vector<bool> flags(space.n_cells(), false);
  if (wave.scalars.smoothing == 0 || wave.medium->smoothed->n_steps == 0)
    return flags;
  const std::vector<double> roughness = roughness_of(wave);
  const SmoothedKinetics &smoothed = *wave.medium->smoothed;
  std::vector<double> constants(wave.scalars.constants.data(),
                                wave.scalars.constants.data() + wave.medium->first_diffusion);
  constants.push_back(wave.scalars.smoothing);
  const std::size_t n_nodes = space.element.n_nodes(), length = packs_for(n_nodes) * pack_size;
  Matrix values = space.make_cell_values(), padded(space.n_species, length),
         arguments(smoothed.n_steps, length);
  wave.fields.update_ghost_values();
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell) {
    space.read(cell, wave.fields, values);
    padded.fill(values);
    smoothed.step_arguments->run(length, {&padded(0, 0), length}, constants.data(),
                                 {&arguments(0, 0), length});
    // Where a gate's switch is only just reached, as at the rim of a core, the gate itself jumps.
    const bool has_jump = roughness[cell] > roughness_of_jump;
    for (unsigned int step = 0; step < smoothed.n_steps; ++step)
      if (const auto [low, high] =
              std::minmax_element(&arguments(step, 0), &arguments(step, 0) + n_nodes);
          *low < 1 && *high > -1)
        flags[cell] =
            flags[cell] || *high - *low > largest_change * (has_jump ? 1 : space.element.degree);
  }
  return flags;
}

} // namespace spirula
