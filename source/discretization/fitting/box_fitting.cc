

#include "discretization/fitting/box_fitting.h"

#include "discretization/fitting/arm_fitting.h"

#include <boost/math/tools/toms748_solve.hpp>

namespace spirula {

namespace {

/// A finger's front in the view from its tip, by the distance ρ outside the tip's circle.
class FrontCurve {
public:
  FrontCurve(const View &view, const double length)
      : view(view), arm(length, view.wave.decay_length(), view.wave.sense),
        unsheared{view.frame(), std::vector<double>(arm.knots().size(), 0.)} {}

  Point at(const double rho) const {
    return arm.to_plane(Point(ArmFitting(arm).front_offset(view, rho), -rho), unsheared);
  }

  /// The angle to the x axis at which a point moves forward.
  double heading_at(const Point &point) const {
    const Direction forward = view.wave.sense * unsheared.frame.velocity_at(point);
    return std::atan2(forward[1], forward[0]);
  }

private:
  const View &view;
  Arm arm;
  Placement unsheared;
};

/// How a finger lies in a box.
struct Pose {
  /// From the view from the tip.
  double turn = 0;
  /// Of the front's foot on the wall.
  double rho = 0;
};

/// Finds, by a damped fixed-point iteration, the point of the front that lies on the wall when the
/// finger is turned so that this point heads along the wall at the closure's angle.
Pose pose_at_wall(const View &view, const FrontCurve &front, const double wall_distance,
                  const Closure &closure) {
  constexpr unsigned int n_iterations = 12;
  constexpr double damping = 0.5;
  Pose pose{0, wall_distance / 2};
  for (unsigned int k = 0; k < n_iterations; ++k) {
    const Point foot = front.at(pose.rho);
    pose.turn = front.heading_at(foot) + view.wave.sense * closure.wall_angle;
    pose.rho += damping * (wall_distance + rotated(foot, -pose.turn)[1]);
  }
  // A finger that is solved in such a box already lies as it should, whatever its heading.
  if (const auto *own = dynamic_cast<const Box *>(&view.wave.domain());
      own != nullptr && own->reach() == wall_distance)
    pose.turn = -view.angle;
  return pose;
}

/// How far the front would be ahead of the tip, at the most.
double lead_of_front(const Wave &wave, const double wall_distance, const Closure &closure) {
  const View view = View::from_tip(wave);
  const FrontCurve front(view, wall_distance);
  const Pose pose = pose_at_wall(view, front, wall_distance, closure);
  double lead = 0;
  for (const double share : {0.2, 0.4, 0.7, 1.})
    lead = std::max(lead, wave.sense * rotated(front.at(share * pose.rho), -pose.turn)[0]);
  return lead;
}

/// The tip's distance from the wall at which an involute has turned by an angle.
double wall_distance_at(const Lengths &lengths, const double angle) {
  // The slope s solves s - atan s = angle.
  std::uintmax_t most_iterations = 60;
  const double slope = boost::math::tools::toms748_solve(
                           [angle](const double s) { return s - std::atan(s) - angle; }, 0.,
                           angle + pi, boost::math::tools::eps_tolerance<double>(), most_iterations)
                           .first;
  return lengths.involute * std::hypot(1, slope) - lengths.core * std::cos(angle);
}

/// An arm that curls too much would leave through a side, so the wall comes closer.
double wall_distance_for_curl(const Lengths &lengths, const DomainSettings &settings) {
  // By the angle α the foot has fallen about α r_I behind, which may be nearly half of the width.
  constexpr double share_of_width = 0.46, largest_angle = 0.8;
  const double angle = std::min(largest_angle, share_of_width * settings.width / lengths.involute);
  return std::min(*settings.wall_distance(), wall_distance_at(lengths, angle));
}

} // namespace

DomainPointer BoxFitting::fitted(const DomainRequest &request) {
  DomainSettings settings = request.settings;

  const Lengths &lengths = request.lengths;
  // A box about the core should be about a wavelength, 2π r_I, across.
  const bool core_fits = lengths.involute < std::min(settings.width, settings.height) / 6;
  const bool is_nearly_straight = lengths.involute >= 10 * settings.height;
  if (settings.arm_length == 0 && (!core_fits || settings.anchor == Anchor::tip) &&
      !is_nearly_straight)
    settings.arm_length = wall_distance_for_curl(lengths, settings);

  const Anchor natural = core_fits ? Anchor::core : Anchor::tip;
  if (settings.anchor_instead_of(natural) == Anchor::tip && settings.tip_position == 0) {
    // The foremost point of the front keeps a good quarter of the width ahead of it.
    constexpr double share_behind_front = 0.72, least_share_behind_tip = 0.1;
    const double lead = lead_of_front(request.wave, *settings.wall_distance(), settings.closure());
    settings.tip_position =
        std::max(share_behind_front - lead / settings.width, least_share_behind_tip);
  }
  return domain_about(natural, request.wave.sense, settings);
}

bool BoxFitting::can_stand_in_for(const Domain &wanted) const {
  constexpr double allowed_shift = 0.05;
  if (!Fitting::can_stand_in_for(wanted))
    return false;
  const auto &other = dynamic_cast<const Box &>(wanted);
  return std::abs(box.lower[0] - other.lower[0]) <=
         allowed_shift * (other.upper[0] - other.lower[0]);
}

InitialGuess BoxFitting::receive(const Wave &wave, const Closure &closure) const {
  if (box.anchor == Anchor::core)
    return Fitting::receive(wave, closure);
  View view = View::from_tip(wave);
  view.angle += pose_at_wall(view, FrontCurve(view, box.reach()), box.reach(), closure).turn;
  return view.guess_on(box);
}

double BoxFitting::n_bends(const Wave &wave, const Closure &closure) const {
  if (dynamic_cast<const Box *>(&wave.domain()) != nullptr)
    return 0;
  // Other domains have no wall angle, and a long front can only be bent to one by degrees. In each,
  // its foot moves by about the front's width.
  return std::ceil(std::abs(closure.wall_angle) * box.reach() / wave.scales().front_width());
}

} // namespace spirula
