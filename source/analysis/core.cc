#include <spirula/analysis/core.h>
#include <spirula/base/errors.h>
#include <spirula/frozen/domain.h>
#include <spirula/frozen/front.h>

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

/// The node at which the fields come closest to the tip's values.
Point nearest_node(const Wave &wave, const std::array<double, 2> &levels, const Point &hint) {
  // Enough to choose between two tips, and too little to prefer a node that is near none.
  constexpr double weight_of_hint = 0.3;
  const Space &space = *wave.space;
  Matrix values = space.make_cell_values();
  double least = std::numeric_limits<double>::max();
  Point best;
  wave.fields.update_ghost_values();
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell) {
    space.read(cell, wave.fields, values);
    for (unsigned int k = 0; k < values.n(); ++k) {
      const Point &node = space.nodes(cell)[k];
      double mismatch = weight_of_hint * node.distance(hint) / wave.geometry().reach();
      for (unsigned int i = 0; i < 2; ++i)
        mismatch += std::abs(values(i, k) - levels[i]) / wave.scales().range[i];
      if (mismatch < least) {
        least = mismatch;
        best = node;
      }
    }
  }
  const auto holder = dealii::Utilities::MPI::min_max_avg(least, space.communicator()).min_index;
  MPI_Bcast(&best[0], 2, MPI_DOUBLE, static_cast<int>(holder), space.communicator());
  return best;
}

/// Newton's method on the elements' polynomials.
std::optional<Point> polish_tip(const Wave &wave, const std::array<double, 2> &levels, Point tip) {
  const double length = wave.scales().length;
  for (unsigned int iteration = 0; iteration < 30; ++iteration) {
    const Matrix values = wave.probe({tip});
    const std::vector<Direction> gradients = gradients_at(wave, tip);
    dealii::Tensor<2, 2> jacobian;
    jacobian[0] = gradients[0];
    jacobian[1] = gradients[1];
    if (determinant(jacobian) == 0)
      break;
    const Direction step =
        invert(jacobian) * Point(levels[0] - values(0, 0), levels[1] - values(0, 1));
    if (step.norm() < 1e-8 * length)
      return tip + step;
    tip += std::min(1., 2 * length / step.norm()) * step;
  }
  return std::nullopt;
}

} // namespace

std::optional<Point> find_tip(const Wave &wave, const Point &hint) {
  const std::array<double, 2> levels = wave.medium->tip(wave.scalars);
  return polish_tip(wave, levels, nearest_node(wave, levels, hint));
}

Core core_of(const Wave &wave) {
  const std::optional<Point> found =
      wave.domain().fixed_tip() ? wave.domain().fixed_tip() : find_tip(wave);
  if (!found)
    throw NoResult("The wave has no tip: the first two species nowhere take their tip values "
                   "together. Check the model's tip values, or try a larger domain.");
  const Point tip = wave.geometry().to_plane(*found, wave.scalars);
  return {tip, wave.frame().centre(), wave.frame().turning_radius(tip)};
}

std::optional<double> measure_wavelength(const Wave &wave) {
  // Two points of the front, as far out as they can be without feeling the boundary.
  const Domain &domain = wave.domain();
  const double boundary_layer = 10 * wave.scales().length;
  const double outer = std::max(domain.reach() - boundary_layer, 0.7 * domain.reach());
  const auto far = domain.front_at(wave, outer), near = domain.front_at(wave, 0.8 * outer);
  if (!far || !near)
    return std::nullopt;

  // The front's slowness is its lag for each unit of radius, and 1/|w| along the orbit.
  const Direction far_flow = wave.frame().velocity_at(*far),
                  near_flow = wave.frame().velocity_at(*near);
  double lag = wave.sense * std::atan2(near_flow * turned_left(far_flow), near_flow * far_flow);
  lag += lag < -0.5 ? 2 * pi : 0;
  const double flow = (far_flow.norm() + near_flow.norm()) / 2;
  const double slowness = std::hypot(lag / (far_flow.norm() - near_flow.norm()), 1 / flow);
  return 2 * pi / (slowness * std::abs(wave.omega()));
}

} // namespace spirula
