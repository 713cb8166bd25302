#include "discretization/sheet/sheet_stepper.h"

namespace spirula {

SheetStepper::SheetStepper(const Medium &medium, const Coefficients &coefficients,
                           const Reaction::Setup &setup, const double finest_cell,
                           const double most_change, const double mesh_lifetime, Timers &timers)
    : reaction(medium, coefficients, setup),
      diffusion(medium.diffusion(coefficients), setup.sizes, setup.step, finest_cell),
      step(setup.step), most_change(most_change), mesh_lifetime(mesh_lifetime), timers(timers) {}

bool SheetStepper::take_stride(Sheet &sheet) {
  constexpr std::array steps_on_level{1, Reaction::ratio, steps_in_stride};
  if (age_of_mesh + stride() / 2 > mesh_lifetime) {
    const Timed timed(timers, "remeshing");
    sheet.remesh();
    age_of_mesh = 0;
  }
  age_of_mesh += stride();

  const Timed timed(timers, "diffusion");
  const SheetNodes &nodes = sheet.nodes();
  const std::vector<double> paces = diffusion.pace_in_packs(nodes, sheet.rows());
  std::array<std::vector<unsigned int>, slowest_level + 1> packs;
  for (unsigned int pack = 0; pack < paces.size(); ++pack) {
    int level = slowest_level;
    while (level > 0 && paces[pack] * step * steps_on_level[level] > most_change)
      --level;
    packs[level].push_back(pack);
  }

  bool is_finite = true;
  for (int k = 0; k < steps_in_stride; ++k) {
    diffusion.advance(nodes, sheet.rows(), k == 0 ? step / 2 : step);
    const Timed reacting(timers, "reaction");
    for (int level = 0; level <= slowest_level; ++level)
      if (k % steps_on_level[level] == steps_on_level[level] / 2)
        is_finite =
            is_finite && reaction.advance({sheet.rows(), nodes.stride}, packs[level], level);
  }
  diffusion.advance(nodes, sheet.rows(), step / 2);
  return on_all_ranks(is_finite, sheet.forest().communicator);
}

} // namespace spirula
