#pragma once

#include <spirula/base/types.h>

// This declares Triangulation, at a fraction of the cost of its own header.
#include <deal.II/grid/cell_id.h>

namespace spirula {

/// The rigid motion of the wave: μ1 = omega, and (μ2, μ3) = velocity.
struct Frame {
  double omega = 0;
  Direction velocity;

  /// w, the velocity with which the pattern moves through the medium.
  Direction velocity_at(const Point &point) const { return velocity + omega * turned_left(point); }

  Point centre() const { return Point(turned_left(velocity) / omega); }
};

/// What places a mesh in the plane.
struct Placement {
  Frame frame;
  /// Coefficients of the geometry's map that can be unknowns.
  std::vector<double> shape;
};

/// The coefficients of the frozen equation in mesh coordinates, each times the area element.
struct Metric {
  dealii::Tensor<2, 2> diffusion;
  Direction velocity;
  double area = 1;
};

enum class Side : unsigned char {
  /// The arm may cross here, so a spiral condition applies.
  open,
  /// No flux.
  wall,
  /// The medium enters at rest.
  upstream
};

/// The point of the wave that lies at the origin.
enum class Anchor { core, tip };

/// A fixed domain in mesh coordinates, with its map to the plane. By default that is the identity.
class Geometry {
public:
  enum class Kind { disk, box, arm, ring };

  Geometry(const Kind kind, const Anchor anchor) : kind(kind), anchor(anchor) {}
  virtual ~Geometry() = default;

  /// Boundary ids are values of Side.
  virtual void make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const = 0;

  virtual Point nearest_inside(const Point &point) const = 0;

  /// The distance from the origin to the boundary that the arm crosses.
  virtual double reach() const = 0;

  virtual std::string describe() const = 0;

  virtual Metric metric(const Point &point, const Placement &placement) const {
    Metric metric;
    metric.diffusion[0][0] = metric.diffusion[1][1] = 1;
    metric.velocity = placement.frame.velocity_at(point);
    return metric;
  }

  virtual Point to_plane(const Point &point, const Placement & /*placement*/) const {
    return point;
  }

  /// Whether a shape coefficient has any effect on the metric at a point.
  virtual bool is_shaped_by(unsigned int /*coefficient*/, const Point & /*point*/) const {
    return true;
  }

  const Kind kind;
  const Anchor anchor;
};

} // namespace spirula
