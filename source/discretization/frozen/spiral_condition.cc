#include "discretization/frozen/spiral_condition.h"

#include <spirula/base/errors.h>

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

/// The unit tangent t of the contour through a point, away from the core, as (t·n, t·τ). Nothing
/// inside the involute's circle.
std::optional<Direction> contour_at(const Wave &wave, const Point &point, const Direction &normal) {
  const Geometry &geometry = wave.geometry();
  const Direction flow = wave.frame().velocity_at(geometry.to_plane(point, wave.scalars));
  // |w|/c is r/r_I, and stays meaningful as the centre recedes.
  const double ratio = flow.norm() / wave.far_speed();
  if (!(ratio > 1))
    return std::nullopt;
  const double lag = wave.boundary.activator == ActivatorCondition::archimedean
                         ? ratio
                         : std::sqrt(ratio * ratio - 1);
  const Direction forward = flow / flow.norm();
  const Direction contour =
      (-wave.sense * turned_left(forward) - wave.phase_direction * lag * forward) /
      std::hypot(1, lag);

  const Direction step = 1e-4 * wave.scales().length * turned_left(normal);
  Direction tangent =
      geometry.to_plane(point + step, wave.scalars) - geometry.to_plane(point - step, wave.scalars);
  tangent /= tangent.norm();
  return Point(-contour * turned_left(tangent), contour * tangent);
}

} // namespace

SpiralCondition::SpiralCondition(const Wave &wave) {
  const std::vector<BoundaryFace> &faces = wave.space->boundary();
  for (const BoundaryFace &face : faces)
    alpha.emplace_back(face.points.size(), 0.);
  if (wave.boundary.activator == ActivatorCondition::neumann || wave.sense * wave.omega() <= 0)
    return;

  std::vector<std::pair<double *, Direction>> crossings;
  double steepest = 0, n_open = 0, n_tangent = 0;
  for (unsigned int f = 0; f < faces.size(); ++f)
    for (unsigned int q = 0; q < faces[f].points.size() && faces[f].side == Side::open; ++q) {
      ++n_open;
      if (const auto contour = contour_at(wave, faces[f].points[q].position, faces[f].normals[q])) {
        crossings.emplace_back(&alpha[f][q], *contour);
        steepest = std::max(steepest, (*contour)[0]);
      }
    }

  // α = -(t·τ)/(t·n), faded out where t·n is small for this boundary. On a large disk t·n is small
  // all round, which does no harm: the relation is singular only where it passes through zero.
  MPI_Comm communicator = wave.space->communicator();
  constexpr double share_of_steepest = 0.1;
  const double least = std::max(share_of_steepest * mpi::max(steepest, communicator), 1e-6);
  for (const auto &[coefficient, contour] : crossings) {
    const double across = std::max(contour[0], least);
    *coefficient = -contour[1] * std::max(contour[0], 0.) / (across * across);
    n_tangent += contour[0] < least ? 1 : 0;
  }
  n_open = std::max(mpi::sum(n_open, communicator), 1.);
  share_outside = mpi::sum(static_cast<double>(crossings.size()), communicator) / n_open;
  share_tangent = mpi::sum(n_tangent, communicator) / n_open;
}

void check_spiral_condition(const Wave &wave, const ActivatorCondition chosen) {
  const bool forced =
      chosen == ActivatorCondition::archimedean || chosen == ActivatorCondition::involute;
  if (wave.boundary.activator == ActivatorCondition::neumann) {
    if (forced)
      throw NoResult("A spiral condition cannot apply in a box that holds the core: every side has "
                     "a point where the contours are tangent to it, and the relation is singular. "
                     "Use a disk, or Boundary/Activator = neumann.");
    return;
  }
  const SpiralCondition condition(wave);
  if (condition.share_outside == 0 && forced)
    throw NoResult("A spiral condition cannot apply: the whole boundary lies inside the circle of "
                   "radius c/omega, where a spiral has no far field, or the finger curls the other "
                   "way. Enlarge the domain, or use Boundary/Activator = neumann.");
  if (condition.share_outside < 1)
    wave.context->progress(
        "no flux on the {:.0f}% of the open boundary that is inside the involute's circle",
        100 * (1 - condition.share_outside));
  if (condition.share_tangent > 0)
    wave.context->progress(
        "contours are nearly tangent to {:.0f}% of the open boundary: falling back to no flux "
        "there",
        100 * condition.share_tangent);
}

} // namespace spirula
