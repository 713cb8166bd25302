#include <spirula/geometry/arm.h>

#include <deal.II/grid/grid_generator.h>

#include <fmt/core.h>

#include <numeric>

namespace spirula {

namespace {

/// Positions after 0 and up to `end`, whose spacing grows in proportion to the distance.
std::vector<double> graded(const double end, const double smallest, const double growth,
                           const double largest) {
  std::vector<double> positions{smallest};
  while (positions.back() < end)
    positions.push_back(positions.back() +
                        std::max(smallest, std::min(growth * positions.back(), largest)));
  const double squeeze = end / positions.back();
  for (double &position : positions)
    position *= squeeze;
  positions.back() = end;
  return positions;
}

std::vector<double> both_sides(const std::vector<double> &below, const std::vector<double> &above) {
  std::vector<double> positions;
  std::transform(below.rbegin(), below.rend(), std::back_inserter(positions), std::negate<>());
  positions.push_back(0);
  positions.insert(positions.end(), above.begin(), above.end());
  return positions;
}

double curvature_of(const Placement &placement) {
  return placement.frame.omega / placement.frame.velocity[0];
}

/// sin(x)/x, which keeps the map accurate as the curvature passes through zero.
double sinc(const double x) {
  return x == 0 ? 1 : std::sin(x) / x;
}

Arm::Lines lines_for(const double length, const double unit, const int sense) {
  // Cells are narrow across the front. What little activator there is ahead of it sets the speed.
  const double margin = Arm::margin * unit;
  const auto ahead = graded(margin, 2 * unit, 0.45, margin);
  const auto behind = graded(50 * unit, 1.7 * unit, 0.4, 20 * unit);
  const auto inside = graded(margin, 3 * unit, 0.7, margin);
  const auto outside = graded(length, 3.5 * unit, 0.35, length / 8);
  // Next to the tip, the front runs along the strip's width, and cannot be pinned.
  return {sense > 0 ? both_sides(behind, ahead) : both_sides(ahead, behind),
          both_sides(outside, inside),
          {outside.begin() + (outside.size() > 1 ? 1 : 0), outside.end()}};
}

} // namespace

Arm::Arm(const double length, const double unit, const int sense)
    : Arm(lines_for(length, unit, sense), unit, sense) {}

Arm::Arm(Lines lines, const double unit, const int sense)
    : Geometry(Kind::arm, Anchor::tip), lines(std::move(lines)), unit(unit), sense(sense) {}

void Arm::make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const {
  std::vector<std::vector<double>> steps{lines.columns, lines.rows};
  for (std::vector<double> &line : steps) {
    std::adjacent_difference(line.begin(), line.end(), line.begin());
    line.erase(line.begin());
  }
  dealii::GridGenerator::subdivided_hyper_rectangle(
      triangulation, steps, Point(lines.columns.front(), lines.rows.front()),
      Point(lines.columns.back(), lines.rows.back()), /*colorize=*/true);
  const std::array<Side, 4> sides{sense > 0 ? Side::wall : Side::upstream,
                                  sense > 0 ? Side::upstream : Side::wall, Side::open, Side::wall};
  for (const auto &face : triangulation.active_face_iterators())
    if (face->at_boundary())
      face->set_boundary_id(static_cast<unsigned int>(sides.at(face->boundary_id())));
}

Point Arm::nearest_inside(const Point &point) const {
  return {std::clamp(point[0], lines.columns.front(), lines.columns.back()),
          std::clamp(point[1], lines.rows.front(), lines.rows.back())};
}

std::string Arm::describe() const {
  return fmt::format("arm of length {:.4g}", reach());
}

std::pair<unsigned int, double> Arm::piece(const double rho,
                                           const std::vector<double> &shape) const {
  const unsigned int k =
      std::lower_bound(knots().begin(), knots().end() - 1, rho) - knots().begin();
  if (k == 0)
    return {k, rho > 0 ? shape[0] / knots()[0] : 0};
  return {k, (shape[k] - shape[k - 1]) / (knots()[k] - knots()[k - 1])};
}

double Arm::offset(const double rho, const std::vector<double> &shape) const {
  const auto [k, slope] = piece(rho, shape);
  return rho > 0 ? shape[k] + slope * (rho - knots()[k]) : 0;
}

bool Arm::is_shaped_by(const unsigned int coefficient, const Point &point) const {
  return -point[1] > (coefficient == 0 ? 0 : knots()[coefficient - 1]) &&
         (coefficient + 1 == knots().size() || -point[1] < knots()[coefficient + 1]);
}

Metric Arm::metric(const Point &point, const Placement &placement) const {
  const double stretch = 1 - curvature_of(placement) * point[1];
  const double slope = piece(-point[1], placement.shape).second;
  Metric metric;
  metric.area = stretch;
  metric.diffusion[0][0] = 1 / stretch + stretch * slope * slope;
  metric.diffusion[0][1] = metric.diffusion[1][0] = stretch * slope;
  metric.diffusion[1][1] = stretch;
  metric.velocity[0] = stretch * placement.frame.velocity[0];
  return metric;
}

Point Arm::to_plane(const Point &point, const Placement &placement) const {
  const double rho = -point[1];
  const double arc = point[0] + offset(rho, placement.shape);
  const double angle = curvature_of(placement) * arc;
  return {arc * sinc(angle) + rho * std::sin(angle),
          arc * sinc(angle / 2) * std::sin(angle / 2) - rho * std::cos(angle)};
}

Point Arm::to_mesh(const Point &point, const Placement &placement) const {
  const double curvature = curvature_of(placement);
  if (curvature == 0)
    return {point[0] - offset(-point[1], placement.shape), point[1]};
  const Point radial(curvature * point[0], 1 - curvature * point[1]);
  const double rho = (curvature * point.square() - 2 * point[1]) / (radial.norm() + 1);
  const double lead =
      sense * (std::atan2(radial[0], radial[1]) / curvature - offset(rho, placement.shape));
  const double turn = 2 * pi / std::abs(curvature);
  const double turns = std::ceil((lead - margin * unit) / turn);
  return {sense * (lead - (curvature > 0 ? turn * turns : 0)), -rho};
}

} // namespace spirula
