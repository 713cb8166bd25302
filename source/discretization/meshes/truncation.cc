#include "discretization/meshes/truncation.h"

#include "discretization/frozen/spiral_condition.h"

namespace spirula {

double truncation_bound(const Wave &wave, const Vector &adjoint, const Vector *disturbance) {
  // Against larger domains, those that a spiral condition sets are wrong by a tenth.
  constexpr double doubt_in_spiral_condition = 0.2;
  const Space &space = *wave.space;
  const std::size_t n_points = space.element.degree + 2;
  Matrix values = space.make_cell_values();
  Matrix fields(space.n_species, 3 * n_points), weights = fields;
  const bool is_wave = disturbance == nullptr;
  const Vector &carried = is_wave ? wave.fields : *disturbance;
  const State far_ahead = is_wave ? wave.excitation->recovered : State(space.n_species, 0.);
  carried.update_ghost_values();
  adjoint.update_ghost_values();
  const SpiralCondition spiral(wave);
  const Matrix diffusion = wave.diffusion();
  double bound = 0;
  for (unsigned int f = 0; f < space.boundary().size(); ++f) {
    const BoundaryFace &face = space.boundary()[f];
    if (face.side != Side::open)
      continue;
    space.read(face.cell, carried, values);
    values.mTmult(fields, space.element.face_tables[face.number]);
    space.read(face.cell, adjoint, values);
    values.mTmult(weights, space.element.face_tables[face.number]);
    for (std::size_t q = 0; q < n_points; ++q) {
      const QuadraturePoint &point = face.points[q];
      const Metric metric = wave.geometry().metric(point.position, wave.scalars);
      const double doubt = is_wave && spiral.alpha[f][q] != 0 ? doubt_in_spiral_condition : 1;
      const double inflow = std::max(metric.velocity * face.normals[q], 0.);
      for (unsigned int i = 0; i < space.n_species; ++i) {
        Direction gradient;
        for (unsigned int j = 0; j < space.n_species; ++j)
          gradient += diffusion(i, j) * Point(fields(j, n_points + q), fields(j, 2 * n_points + q));
        const double flux = doubt * (metric.diffusion * (gradient * point.to_unit)).norm() +
                            inflow * std::abs(fields(i, q) - far_ahead[i]);
        bound += point.weight * std::abs(weights(i, q)) * flux;
      }
    }
  }
  return mpi::sum(bound, space.communicator());
}

} // namespace spirula
