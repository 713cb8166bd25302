#pragma once

#include <spirula/geometry/geometry.h>

namespace spirula {

/// A strip that follows the arm of a spiral with a large core.
///
/// The tip is at the origin and moves along the x axis on a circle of curvature κ = μ1/μ2, which
/// may be zero or negative. A point at the distance ρ outside that circle, and at the arc length s
/// along it, has the mesh coordinates (s - X(ρ), -ρ). The front's offset X is piecewise linear,
/// and its values at the knots are the shape coefficients. It vanishes for ρ ≤ 0.
class Arm : public Geometry {
public:
  /// The coarse mesh's lines, and the values of ρ at the knots.
  struct Lines {
    std::vector<double> columns, rows, knots;
  };

  /// `unit` is the length D/c over which the activator decays ahead of a front, and `sense` the
  /// sign of the tip's velocity.
  Arm(double length, double unit, int sense);
  Arm(Lines lines, double unit, int sense);

  void make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const override;
  Point nearest_inside(const Point &point) const override;
  double reach() const override { return -lines.rows.front(); }
  std::string describe() const override;
  Metric metric(const Point &point, const Placement &placement) const override;
  Point to_plane(const Point &point, const Placement &placement) const override;
  bool is_shaped_by(unsigned int coefficient, const Point &point) const override;

  /// The inverse of to_plane. A point of the plane counts as behind the front, unless it is within
  /// the strip's reach ahead of it.
  Point to_mesh(const Point &point, const Placement &placement) const;

  /// X(ρ), continued beyond the far end with the slope that it has there.
  double offset(double rho, const std::vector<double> &shape) const;

  const std::vector<double> &knots() const { return lines.knots; }

  /// The strip's extent ahead of the front and inside the tip's circle, in units.
  static constexpr double margin = 21;

  const Lines lines;
  const double unit;
  const int sense;

private:
  /// The knot that ends the piece of X that holds ρ, and that piece's slope.
  std::pair<unsigned int, double> piece(double rho, const std::vector<double> &shape) const;
};

} // namespace spirula
