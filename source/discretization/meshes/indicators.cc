#include "discretization/meshes/indicators.h"

#include "discretization/elements/plane_space.h"
#include "discretization/frozen/domain.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/numerics/error_estimator.h>

namespace spirula {

std::vector<double> kelly_indicators(const Wave &wave) {
  const auto &space = dynamic_cast<const PlaneSpace &>(*wave.space);
  const Vector relative = wave.fields.divided_by(wave.ranges());
  relative.update_ghost_values();
  dealii::Vector<float> jumps(space.mesh->triangulation.n_active_cells());
  dealii::KellyErrorEstimator<2>::estimate(space.mesh->mapping, space.dof_handler,
                                           dealii::QGauss<1>(space.element.degree + 1), {},
                                           static_cast<const Vector::Base &>(relative), jumps);
  std::vector<double> indicators;
  for (const Mesh::Cell &cell : space.mesh->owned_cells())
    indicators.push_back(std::pow(jumps[cell->active_cell_index()], 2));
  return indicators;
}

std::vector<double> distance_indicators(const Wave &wave) {
  const Point focus = wave.domain().focus_in_mesh(wave);
  // Within this distance, cells are to be alike. The high power makes the largest stand out.
  const double inner = 15 * wave.scales().length;
  std::vector<double> indicators;
  for (unsigned int cell = 0; cell < wave.space->n_cells(); ++cell) {
    const double distance = wave.space->cell_centre(cell).distance(focus) + inner;
    indicators.push_back(std::pow(wave.space->cell_size(cell) / distance, 6));
  }
  return indicators;
}

} // namespace spirula
