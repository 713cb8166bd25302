#include "discretization/frozen/core.h"

#include <spirula/base/errors.h>

#include "discretization/frozen/domain.h"
#include "discretization/frozen/front.h"

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

/// The node at which the fields come closest to the tip's values.
Point nearest_node(const Wave &wave, const Point &hint) {
  const auto [species, levels] = wave.tip();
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
        mismatch += std::abs(values(species[i], k) - levels[i]) / wave.scales().range[species[i]];
      if (mismatch < least) {
        least = mismatch;
        best = node;
      }
    }
  }
  const auto holder = mpi::min_max_avg(least, space.communicator()).min_index;
  MPI_Bcast(&best[0], 2, MPI_DOUBLE, static_cast<int>(holder), space.communicator());
  return best;
}

/// Newton's method on the elements' polynomials.
std::optional<Point> polish_tip(const Wave &wave, Point tip) {
  const auto [species, levels] = wave.tip();
  const double length = wave.scales().length;
  for (unsigned int iteration = 0; iteration < 30; ++iteration) {
    const auto [values, gradients] = LocalFields(wave, tip);
    dealii::Tensor<2, 2> jacobian;
    jacobian[0] = gradients[species[0]];
    jacobian[1] = gradients[species[1]];
    if (determinant(jacobian) == 0)
      break;
    const Direction step =
        invert(jacobian) * Point(levels[0] - values[species[0]], levels[1] - values[species[1]]);
    if (step.norm() < 1e-8 * length)
      return tip + step;
    tip += std::min(1., 2 * length / step.norm()) * step;
  }
  return std::nullopt;
}

/// In a medium with a symmetry of phase, the tip is the centre. With m arms it is then a zero of
/// the order m, which an error δ in the fields splits into m zeros at the distance r_I δ^(1/m).
std::optional<Core> core_at_centre(const Wave &wave) {
  if (wave.domain().anchor != Anchor::core || !wave.domain().has_translation_symmetry() ||
      wave.omega() == 0)
    return std::nullopt;
  // A simple zero is found as any other, unless it is the centre to the last digits.
  const double allowed = wave.arms > 1 ? 1e-3 : 1e-9;
  const Point centre = wave.frame().centre();
  const double mismatch =
      std::abs(offset_from(wave.tip(), wave.scales(), &wave.probe({centre})(0, 0)));
  if (!(mismatch < allowed))
    return std::nullopt;
  const double involute = wave.far_speed() / std::abs(wave.omega());
  return Core{centre, centre, centre, 0, involute * std::pow(mismatch, 1. / wave.arms)};
}

} // namespace

std::optional<Point> find_tip(const Wave &wave, const Point &hint) {
  return polish_tip(wave, nearest_node(wave, hint));
}

std::optional<Point> track_tip(const Wave &wave, const Point &last_seen) {
  // Within a front's width, there is no room for another.
  const double near = wave.scales().front_width();
  const std::optional<Point> tip = polish_tip(wave, last_seen);
  return tip && tip->distance(last_seen) < near ? tip : find_tip(wave, last_seen);
}

std::optional<Core> find_core(const Wave &wave) {
  if (auto core = core_at_centre(wave))
    return core;
  const std::optional<Point> found =
      wave.domain().fixed_tip() ? wave.domain().fixed_tip() : find_tip(wave);
  if (!found)
    return std::nullopt;
  const Point tip = wave.geometry().to_plane(*found, wave.scalars);
  return Core{tip, *found, wave.frame().centre(), wave.frame().turning_radius(tip)};
}

Core core_of(const Wave &wave) {
  if (const std::optional<Core> core = find_core(wave))
    return *core;
  throw NoResult("The wave has no tip: two species nowhere take their tip values "
                 "together. Check the model's tip values, or try a larger domain.");
}

int winding_on_rim(const Wave &wave) {
  const double radius = wave.geometry().reach();
  const auto n_points = static_cast<unsigned int>(2 * pi * radius / wave.scales().length) + 8;
  std::vector<Point> points;
  for (unsigned int k = 0; k < n_points; ++k)
    points.push_back(rotated(Point(radius, 0), 2 * pi * k / n_points));
  return winding_along(wave, points);
}

unsigned int count_arms(const Wave &wave) {
  // Unlike a count of fronts, this does not mind a spiral that lies off the centre.
  return std::max(std::abs(winding_on_rim(wave)), 1);
}

unsigned int count_tips(const Wave &wave, const double radius) {
  const Space &space = *wave.space;
  const Tip tip = wave.tip();
  const unsigned int n = space.element.degree + 1;
  Matrix values = space.make_cell_values(), by_node(values.n(), values.m());
  unsigned int count = 0;
  wave.fields.update_ghost_values();
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell) {
    space.read(cell, wave.fields, values);
    by_node.copy_transposed(values);
    const auto phase = [&](const unsigned int k) {
      return std::arg(offset_from(tip, wave.scales(), &by_node(k, 0)));
    };
    // Round the cell's edge, so that noise next to a tip does not count as further ones.
    double winding = 0;
    unsigned int node = 0;
    for (const int step : {1, static_cast<int>(n), -1, -static_cast<int>(n)})
      for (unsigned int k = 1; k < n; ++k, node += step)
        winding += std::remainder(phase(node + step) - phase(node), 2 * pi);
    count += std::abs(winding) > pi && space.cell_centre(cell).norm() < radius ? 1 : 0;
  }
  return mpi::sum(count, space.communicator());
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
  double lag = wave.sense * wave.phase_direction *
               std::atan2(near_flow * turned_left(far_flow), near_flow * far_flow);
  // The two points may be on different arms. A small negative lag is noise, and not a whole turn.
  const double sector = 2 * pi / wave.arms;
  lag -= sector * std::floor((lag + 0.5 / wave.arms) / sector);
  const double flow = (far_flow.norm() + near_flow.norm()) / 2;
  const double slowness = std::hypot(lag / (far_flow.norm() - near_flow.norm()), 1 / flow);
  return wave.period() / slowness;
}

} // namespace spirula
