#include <spirula/algorithms/transfer.h>
#include <spirula/analysis/core.h>
#include <spirula/base/errors.h>
#include <spirula/frozen/front.h>
#include <spirula/geometry/arm.h>

namespace spirula {

namespace {

/// Slides a point inwards along its involute until it is in the disk or box, if it can get there.
Point along_involute(const Wave &wave, Point point) {
  if (wave.sense * wave.omega() <= 0)
    return point;
  const Point centre = wave.frame().centre();
  const double circle = wave.far_speed() / std::abs(wave.omega());
  const auto lag = [circle](const double radius) {
    const double slope = std::sqrt(radius * radius / (circle * circle) - 1);
    return slope - std::atan(slope);
  };
  const Point start = point;
  for (unsigned int round = 0; round < 8; ++round) {
    const double outside = point.distance(wave.geometry().nearest_inside(point));
    const double radius = point.distance(centre);
    if (outside < 1e-6 * wave.scales().length)
      break;
    if (radius - outside <= circle)
      return start;
    point = centre + rotated((point - centre) * (1 - outside / radius),
                             wave.sense * (lag(radius) - lag(radius - outside)));
  }
  return point;
}

Sampler arm_in_plane(const Wave &wave, const Arm &arm) {
  return [&wave, &arm](std::vector<Point> points) {
    for (Point &point : points)
      point = arm.to_mesh(point, wave.scalars);
    Matrix values = wave.sampler()(points);
    const double decay = wave.excitation->recovery_rate / wave.frame().velocity.norm();
    for (unsigned int k = 0; k < points.size(); ++k) {
      const double behind = std::abs(points[k][0] - arm.nearest_inside(points[k])[0]);
      for (unsigned int i = 0; i < values.n(); ++i)
        values(k, i) +=
            (wave.excitation->recovered[i] - values(k, i)) * (1 - std::exp(-decay * behind));
    }
    return values;
  };
}

/// A wave, seen from another origin and at another angle.
struct View {
  const Wave &wave;
  Point origin;
  double angle = 0;

  Frame frame() const { return {wave.omega(), rotated(wave.frame().velocity_at(origin), -angle)}; }

  /// The fields in the mesh coordinates of a geometry that is placed in this view.
  Sampler on(const Geometry &geometry, const Placement &placement) const {
    return [*this, &geometry, placement](std::vector<Point> points) {
      for (Point &point : points)
        point = origin + rotated(geometry.to_plane(point, placement), angle);
      return in_plane(wave)(points);
    };
  }
};

/// With the tip at the origin, moving along the x axis.
View view_from_tip(const Wave &wave) {
  const Point tip = core_of(wave).tip;
  const Direction heading = wave.sense * wave.frame().velocity_at(tip);
  return {wave, tip, std::atan2(heading[1], heading[0])};
}

/// The front's offset X(ρ), in a view from the tip.
double front_offset(const View &view, const Arm &arm, const double rho) {
  const Wave &wave = view.wave;
  if (const auto *own = dynamic_cast<const Arm *>(&wave.geometry()))
    return own->offset(rho, wave.scalars.shape);
  const Placement unsheared{view.frame(), std::vector<double>(arm.knots().size(), 0.)};
  const double half_turn = pi * view.frame().velocity.norm() / std::abs(wave.omega());
  const double ahead = std::min(
      15 * arm.unit + (wave.geometry().kind == Geometry::Kind::box ? 2 * rho : 0), half_turn / 2);
  const double behind = std::min(1.5 * half_turn, 2 * rho + ahead);
  const auto front = find_upstroke(wave, view.on(arm, unsheared), Point(wave.sense * ahead, -rho),
                                   Point(-wave.sense * behind, -rho));
  if (!front)
    throw NoResult("The spiral's arm does not reach the far boundary. Choose a shorter "
                   "Domain/Arm length.");
  return (*front)[0];
}

/// How a finger lies in a box, whose wall its front's foot heads along at the closure's angle.
struct Pose {
  /// From the view from the tip.
  double turn = 0;
  /// How far the front is ahead of the tip, at the most.
  double lead = 0;
};

Pose pose_in_box(const View &view, const double wall_distance, const Closure &closure) {
  const Wave &wave = view.wave;
  const Arm arm(wall_distance, wave.diffusion(0) / wave.far_speed(), wave.sense);
  const Placement unsheared{view.frame(), std::vector<double>(arm.knots().size(), 0.)};
  const auto front_at = [&](const double rho) {
    return arm.to_plane(Point(front_offset(view, arm, rho), -rho), unsheared);
  };
  Pose pose;
  double rho = wall_distance / 2;
  for (unsigned int round = 0; round < 12; ++round) {
    const Point foot = front_at(rho);
    const Direction heading = wave.sense * unsheared.frame.velocity_at(foot);
    pose.turn = std::atan2(heading[1], heading[0]) + wave.sense * closure.wall_angle;
    rho += 0.5 * (wall_distance + rotated(foot, -pose.turn)[1]);
  }
  // A finger that is solved in such a box already lies as it should, whatever its heading.
  if (const Geometry &own = wave.geometry();
      own.kind == Geometry::Kind::box && own.reach() == wall_distance)
    pose.turn = -view.angle;
  for (const double share : {0.2, 0.4, 0.7, 1.})
    pose.lead = std::max(pose.lead, wave.sense * rotated(front_at(share * rho), -pose.turn)[0]);
  return pose;
}

} // namespace

Sampler in_plane(const Wave &wave) {
  if (const auto *arm = dynamic_cast<const Arm *>(&wave.geometry()))
    return arm_in_plane(wave, *arm);
  return [&wave](std::vector<Point> points) {
    for (Point &point : points)
      point = along_involute(wave, point);
    return wave.sampler()(points);
  };
}

double lead_in_box(const Wave &wave, const double wall_distance, const Closure &closure) {
  return pose_in_box(view_from_tip(wave), wall_distance, closure).lead;
}

Wave moved_to(const Wave &wave, const std::shared_ptr<const Geometry> &geometry,
              const Closure &closure, Fineness fineness) {
  View view =
      geometry->anchor == Anchor::core ? View{wave, wave.frame().centre()} : view_from_tip(wave);
  if (geometry->kind == Geometry::Kind::box && geometry->anchor == Anchor::tip)
    view.angle += pose_in_box(view, geometry->reach(), closure).turn;
  fineness.tip = rotated(core_of(wave).tip - view.origin, -view.angle);
  Wave moved = wave;
  moved.scalars.frame = view.frame();
  moved.scalars.shape.clear();
  if (wave.omega() != 0 && (view.origin.norm() > 0))
    moved.set_far_speed(wave.far_speed());

  const auto *arm = dynamic_cast<const Arm *>(geometry.get());
  if (arm != nullptr) {
    moved.scalars.frame.velocity[1] = 0;
    for (const double rho : arm->knots())
      moved.scalars.shape.push_back(front_offset(view, *arm, rho));
  }
  // From arm to arm, mesh coordinates already follow the front.
  const bool keeps_coordinates = arm != nullptr && wave.geometry().kind == Geometry::Kind::arm;
  return remeshed(moved, geometry,
                  keeps_coordinates ? wave.sampler() : view.on(*geometry, moved.scalars), fineness);
}

} // namespace spirula
