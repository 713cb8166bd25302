#include <spirula/frozen/boundary_terms.h>
#include <spirula/frozen/spiral_condition.h>

namespace spirula {

BoundaryTerms::BoundaryTerms(const Wave &held)
    : space(held.space), medium(held.medium), rest_guess(held.excitation->recovered) {
  const SpiralCondition spiral(held);
  const double degree = space->element.degree;
  const bool like_activator = held.boundary.inhibitor == InhibitorCondition::like_activator;
  for (unsigned int f = 0; f < space->boundary().size(); ++f) {
    const BoundaryFace &face = space->boundary()[f];
    has_upstream_side = has_upstream_side || face.side == Side::upstream;
    for (unsigned int q = 0; q < face.points.size(); ++q) {
      const QuadraturePoint &point = face.points[q];
      const Direction normal = point.to_unit * face.normals[q];
      const Direction sideways =
          spiral.alpha[f][q] * (point.to_unit * turned_left(face.normals[q]));
      // The medium moves with -w, so it flows in where w·n is positive.
      const double inflow =
          held.geometry().metric(point.position, held.scalars).velocity * face.normals[q];
      // The depth of the layer that belongs to the Gauss-Lobatto nodes on the face.
      const double layer = 1 / (std::abs(normal[face.number / 2]) * degree * (degree + 1));

      for (unsigned int i = 0; i < space->n_species; ++i) {
        const double diffusion = held.diffusion(i);
        Coefficient &coefficient = coefficients.emplace_back();
        if (face.side == Side::upstream)
          coefficient.b = point.weight * inflow;
        else if (diffusion > 0)
          coefficient.a = point.weight * diffusion * sideways;
        else if (inflow > 0 || like_activator)
          coefficient.a = -point.weight * layer * inflow * (normal - sideways);
      }
    }
  }
}

void BoundaryTerms::add_residual(const Vector &fields, const Tuning &tuning, const double factor,
                                 Vector &sums) const {
  const std::vector<double> rest =
      has_upstream_side ? rest_state(*medium, tuning, rest_guess) : rest_guess;
  const unsigned int n_points = space->element.degree + 2;
  Matrix values = space->make_cell_values();
  Matrix at_points(space->n_species, std::size_t{3} * n_points);
  auto coefficient = coefficients.begin();
  for (const BoundaryFace &face : space->boundary()) {
    const Matrix &table = space->element.face_tables[face.number];
    space->read(face.cell, fields, values);
    values.mTmult(at_points, table);
    for (unsigned int q = 0; q < n_points; ++q)
      for (unsigned int i = 0; i < space->n_species; ++i, ++coefficient) {
        const Point gradient(std::exchange(at_points(i, n_points + q), 0),
                             std::exchange(at_points(i, 2 * n_points + q), 0));
        at_points(i, q) =
            factor * (coefficient->a * gradient + coefficient->b * (rest[i] - at_points(i, q)));
      }
    at_points.mmult(values, table);
    space->add(face.cell, values, sums);
  }
}

void BoundaryTerms::add_jacobian(const double factor, CellMatrix &matrix) const {
  const unsigned int n_points = space->element.degree + 2;
  const unsigned int n_nodes = space->element.n_nodes();
  Matrix trial(std::size_t{3} * n_points, n_nodes), block(n_nodes);
  for (unsigned int f = 0; f < space->boundary().size(); ++f) {
    const BoundaryFace &face = space->boundary()[f];
    const Matrix &table = space->element.face_tables[face.number];
    for (unsigned int i = 0; i < space->n_species; ++i) {
      for (unsigned int q = 0; q < n_points; ++q) {
        const auto &[a, b] = coefficients[(f * n_points + q) * space->n_species + i];
        for (unsigned int k = 0; k < n_nodes; ++k)
          trial(q, k) = factor * (a[0] * table(n_points + q, k) +
                                  a[1] * table(2 * n_points + q, k) - b * table(q, k));
      }
      table.Tmmult(block, trial);
      double *corner = matrix.of(face.cell) + i * n_nodes * (matrix.cell_size + 1);
      for (unsigned int j = 0; j < n_nodes; ++j)
        for (unsigned int k = 0; k < n_nodes; ++k)
          corner[j * matrix.cell_size + k] += block(j, k);
    }
  }
}

} // namespace spirula
