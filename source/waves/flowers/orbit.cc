#include "waves/flowers/orbit.h"

#include "discretization/elements/spaces.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/roughness.h"
#include "discretization/meshes/meshing.h"

#include <numeric>

namespace spirula {

Vector pulled_back(const Vector &fields, const Space &from, const RigidMotion &motion,
                   const Space &to) {
  const Direction along_x = rotated(Point(1, 0), motion.angle);
  return to.interpolate(composed(from.sampler(fields), [&](const Point &point) {
    return motion.shift + point[0] * along_x + point[1] * turned_left(along_x);
  }));
}

Orbit Orbit::on(const std::shared_ptr<const Space> &space, const Point &origin) const {
  const RigidMotion shift{0, origin};
  Orbit moved = *this;
  moved.wave.space = space;
  moved.wave.fields = pulled_back(wave.fields, *wave.space, shift, *space);
  moved.motion = shift.inverse() * motion * shift;
  return moved;
}

std::shared_ptr<const Space> tiled_space(const Wave &wave, const double radius, const double tile,
                                         const unsigned int degree, const MeshSettings &mesh) {
  // The iteration keeps some eighty vectors, which is about four times what time steps take.
  constexpr double memory_factor = 4;
  const double unknowns = pi * std::pow((radius / tile + 1) * degree, 2) * wave.medium->n_species();
  require_at_most(unknowns, mesh.max_unknowns);
  MeshCriteria criteria{degree, mesh.resolution};
  criteria.use = MeshCriteria::Use::explicit_steps;
  require_affordable(wave, memory_factor * unknowns, criteria);
  return restore_plane_space(wave.context, std::make_shared<TiledDisk>(radius, tile), degree,
                             wave.medium->n_species(), [](const CellKey &) { return true; });
}

double tile_for(const Wave &wave, const MeshSettings &mesh) {
  // Roughness goes with the power p of a cell's size. It is measured round the core.
  constexpr unsigned int n_rounds = 2, radius_in_tiles = 6;
  const MeshCriteria criteria = criteria_for(wave, TiledDisk(1, 1), mesh.degree, mesh);
  const Point tip = core_of(wave).tip;
  double tile = 2 * criteria.small_cell;
  for (unsigned int round = 0; round < n_rounds; ++round) {
    const auto space = tiled_space(wave, radius_in_tiles * tile, tile, mesh.degree, mesh);
    const double roughest = largest_roughness(wave.on(space, shifted(wave.in_plane(), tip)));
    tile = std::clamp(tile * std::pow(criteria.roughness / roughest, 1. / mesh.degree),
                      criteria.small_cell, criteria.largest_cell);
  }
  return tile;
}

} // namespace spirula
