#include "discretization/domains/annulus.h"

#include <spirula/base/errors.h>

#include "discretization/frozen/core.h"
#include "discretization/frozen/phase_conditions.h"

#include <deal.II/grid/manifold_lib.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include <nlohmann/json.hpp>

namespace spirula {

Annulus::Annulus(const double hole, const double radius, const Size size)
    : RigidDomain(Anchor::core, size), mesh_hole(hole), radius(radius) {
  // Cells that are square in the angle and in log r are square in the plane. Multiples of twelve
  // sectors keep the symmetry of two, three or four arms.
  constexpr unsigned int sectors_in_group = 12;
  const double depth = std::log(radius / hole);
  // The coarse mesh is on every rank, and is made before any limit on the unknowns applies.
  constexpr double most_sectors = 1e5;
  if (!(2 * pi < most_sectors * depth))
    throw NoResult(fmt::format(
        "The ring from the radius {:.9g} to {:.9g} is too narrow for its length: it would take "
        "more than {} cells round. Task = pulse gives the wave train that circles it.",
        hole, radius, most_sectors));
  n_sectors = sectors_in_group * std::max(1L, std::lround(2 * pi / depth / sectors_in_group));
  n_rings = std::max(1L, std::lround(depth * n_sectors / (2 * pi)));
}

void Annulus::make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const {
  std::vector<Point> vertices;
  for (unsigned int ring = 0; ring <= n_rings; ++ring)
    for (unsigned int sector = 0; sector < n_sectors; ++sector)
      vertices.push_back(
          rotated(Point(mesh_hole * std::pow(radius / mesh_hole, 1. * ring / n_rings), 0),
                  2 * pi * sector / n_sectors));
  std::vector<dealii::CellData<2>> cells;
  for (unsigned int ring = 0; ring < n_rings; ++ring)
    for (unsigned int sector = 0; sector < n_sectors; ++sector) {
      const unsigned int first = ring * n_sectors + sector;
      const unsigned int next = ring * n_sectors + (sector + 1) % n_sectors;
      cells.emplace_back().vertices = {first, first + n_sectors, next, next + n_sectors};
    }
  triangulation.create_triangulation(vertices, cells, {});
  triangulation.set_all_manifold_ids(0);
  triangulation.set_manifold(0, dealii::PolarManifold<2>());
  for (const auto &face : triangulation.active_face_iterators())
    if (face->at_boundary()) {
      const bool is_on_hole = face->vertex_index(0) < n_sectors;
      face->set_boundary_id(static_cast<unsigned int>(is_on_hole ? Side::wall : Side::open));
    }
}

unsigned int Annulus::mapping_degree(const unsigned int degree) const {
  // ω hangs on the hole's perimeter, and the error estimate cannot see an error in that.
  return std::max(degree, 4U);
}

Point Annulus::nearest_inside(const Point &point) const {
  const double distance = point.norm();
  return distance == 0 ? Point(mesh_hole, 0)
                       : point * (std::clamp(distance, mesh_hole, radius) / distance);
}

double Annulus::stretch(const Placement &placement) const {
  return (radius - hole_of(placement)) / (radius - mesh_hole);
}

Point Annulus::to_plane(const Point &point, const Placement &placement) const {
  const double rho = point.norm();
  const double r = hole_of(placement) + stretch(placement) * (rho - mesh_hole);
  // A point in the hole stays on its ray.
  return rho == 0 ? point : point * (std::max(r, 0.5 * hole_of(placement)) / rho);
}

Point Annulus::to_mesh(const Point &point, const Placement &placement) const {
  const double r = point.norm();
  const double rho = mesh_hole + std::max(r - hole_of(placement), 0.) / stretch(placement);
  return r == 0 ? point : point * (rho / r);
}

/// The map stretches by s along the radius, and by t = r/ρ round the circle.
Metric Annulus::metric(const Point &point, const Placement &placement) const {
  const double rho = point.norm();
  const Direction outward = point / rho, around = turned_left(outward);
  const double s = stretch(placement), r = hole_of(placement) + s * (rho - mesh_hole), t = r / rho;
  const Direction flow = placement.frame.velocity_at(Point(r * outward));
  return {t / s * outer_product(outward, outward) + s / t * outer_product(around, around),
          t * (flow * outward) * outward + s * (flow * around) * around, s * t};
}

std::vector<Condition> Annulus::phase_conditions(const Wave &wave, const Closure &closure) const {
  return {closure.phase == Phase::anchored ? angle_by_core(wave)
                                           : Template(wave).without(Scalar::omega())};
}

double Annulus::shape_scale(const Wave &wave) const {
  return std::min(hole_of(wave.scalars), radius - hole_of(wave.scalars));
}

std::string Annulus::describe() const {
  return fmt::format("disk of radius {:.4g} about the hole", radius);
}

ActivatorCondition Annulus::activator_condition(const ActivatorCondition chosen) const {
  // A ring of the user's may be too narrow to have a far field. On a wide one, ω is the same.
  return chosen == ActivatorCondition::automatic && size == Size::given
             ? ActivatorCondition::neumann
             : Domain::activator_condition(chosen);
}

Point Annulus::focus(const Wave &wave) const {
  if (const std::optional<Core> core = find_core(wave))
    return core->tip;
  const double hole = hole_of(wave.scalars);
  return front_at(wave, hole).value_or(Point(hole, 0));
}

std::optional<Point> Annulus::front_at(const Wave &wave, const double distance) const {
  return distance < hole_of(wave.scalars) ? std::nullopt : RigidDomain::front_at(wave, distance);
}

std::optional<Vector> Annulus::contact_measure(const Wave &wave) const {
  const Space &space = *wave.space;
  const unsigned int activator = wave.medium->activator;
  Vector row = space.make_vector();
  for (const BoundaryFace &face : space.boundary())
    if (face.side == Side::wall) {
      Matrix integrals = space.make_cell_values();
      for (unsigned int q = 0; q < face.points.size(); ++q)
        for (unsigned int k = 0; k < integrals.n(); ++k)
          integrals(activator, k) +=
              face.points[q].weight * space.element.face_tables[face.number](q, k);
      space.add(face.cell, integrals, row);
    }
  space.finish(row);
  // The width of a front keeps the scale finite when the pulse has left the hole.
  const double above_rest = row * wave.fields - row * space.by_species(wave.excitation->recovered);
  row /= std::abs(above_rest) + wave.scales().range[activator] * wave.scales().step_width();
  return row;
}

Sampler Annulus::in_plane(const Wave &wave) const {
  return composed(wave.sampler(), [this, &wave](const Point &point) {
    return to_mesh(point.norm() > radius ? along_involute(wave, point) : point, wave.scalars);
  });
}

nlohmann::json Annulus::record() const {
  return {{"shape", "annulus"},
          {"hole", mesh_hole},
          {"radius", radius},
          {"sectors", n_sectors},
          {"rings", n_rings}};
}

} // namespace spirula
