#pragma once

// Finite elements in one or two dimensions, as flat arrays, and the sampling of fields on them.

#include "discretization/elements/element.h"
#include "discretization/elements/geometry.h"
#include "numerics/linear/cell_unknowns.h"

#include <deal.II/base/bounding_box.h>

#include <functional>
#include <optional>

namespace spirula {

/// A function of position, evaluated in batches: a row for each point, with a value for each
/// species. All ranks call it together, each with its own points.
using Sampler = std::function<Matrix(const std::vector<Point> &)>;

/// The function x ↦ sampler(map(x)).
template <typename Map>
Sampler composed(Sampler sampler, Map map) {
  return [sampler = std::move(sampler), map = std::move(map)](std::vector<Point> points) {
    std::transform(points.begin(), points.end(), points.begin(), map);
    return sampler(points);
  };
}

inline Sampler shifted(Sampler sampler, const Direction &offset) {
  return composed(std::move(sampler), [offset](const Point &point) { return point + offset; });
}

/// The sampler that takes one point after another.
Sampler pointwise(unsigned int n_species,
                  std::function<std::vector<double>(const Point &)> state_at);

class CellBatches;

struct QuadraturePoint {
  Point position;
  /// Takes a direction from mesh coordinates to the unit cell's.
  dealii::Tensor<2, 2> to_unit;
  double weight = 0;
};

struct BoundaryFace {
  unsigned int cell = 0;
  unsigned int number = 0;
  Side side = Side::wall;
  std::vector<QuadraturePoint> points;
  std::vector<Direction> normals;
};

/// Continuous finite elements for all species on a mesh that never changes. It holds this rank's
/// cells as flat arrays, which is all that the equations see of the mesh.
/// Functions that take or return a Vector are collective.
class Space : public CellUnknowns {
public:
  struct Location {
    unsigned int cell = 0;
    Point unit;
    /// How far the point is outside the unit cell.
    double distance = std::numeric_limits<double>::max();

    /// But for rounding.
    bool is_inside() const { return distance <= 1e-12; }
  };

  virtual ~Space() = default;

  /// The space on the same cells, in the same order, with another degree.
  virtual std::shared_ptr<const Space> with_degree(unsigned int degree) const = 0;

  /// A new space in which the flagged cells are split.
  virtual std::shared_ptr<const Space> refined(const std::vector<bool> &flags) const = 0;

  /// The nearest of this rank's cells for each point, if any is near.
  virtual std::vector<Location> locate(const std::vector<Point> &points) const = 0;

  dealii::ArrayView<const Point> nodes(const unsigned int cell) const {
    return {&node_points[std::size_t{cell} * element.n_nodes()], element.n_nodes()};
  }
  dealii::ArrayView<const QuadraturePoint> quadrature(const unsigned int cell) const {
    return {&quadrature_points[std::size_t{cell} * element.n_points()], element.n_points()};
  }
  const std::vector<BoundaryFace> &boundary() const { return faces; }

  /// Made on first use.
  const CellBatches &batches() const;

  /// The square root of a cell's area, or its length in one dimension.
  double cell_size(unsigned int cell) const;
  Point cell_centre(unsigned int cell) const;

  /// A row for each species, and a column for each node.
  Matrix make_cell_values() const { return {n_species, element.n_nodes()}; }

  Vector interpolate(const Sampler &sampler) const;

  /// The same function for every species.
  Vector interpolate_for_all_species(const std::function<double(const Point &)> &function) const;
  /// Interpolates from another degree on the same cells.
  Vector interpolate(const Space &source, const Vector &fields) const;

  /// The fields at points in mesh coordinates. One outside is moved to the nearest inside.
  Matrix sample(const Vector &fields, std::vector<Point> points) const;
  /// The same as a function, which refers to the fields.
  Sampler sampler(const Vector &fields) const {
    return [this, &fields](const std::vector<Point> &points) { return sample(fields, points); };
  }

  /// The functional that evaluates a species at a point, which is the same on all ranks.
  Vector point_functional(const Point &point, unsigned int species) const;

  const std::shared_ptr<const Geometry> geometry;
  const Element element;

protected:
  Space(std::shared_ptr<Context> context, std::shared_ptr<const Geometry> geometry, Element element,
        unsigned int n_species);

  std::vector<Point> node_points;
  std::vector<QuadraturePoint> quadrature_points;
  std::vector<BoundaryFace> faces;

private:
  /// Left, bottom, right and top.
  using Corners = std::array<double, 4>;

  /// Round each rank's cells, with a margin.
  const std::vector<Corners> &boxes_of_ranks() const;
  /// For each point, the species' values and then the location's distance.
  std::vector<double> sample_here(const Vector &fields, const std::vector<Point> &points) const;

  mutable std::shared_ptr<const CellBatches> cached_batches;
  mutable std::vector<Corners> cached_boxes;
};

} // namespace spirula
