#include "numerics/paths/follower.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace spirula {

namespace {

double length_of(const Coordinates &change, const Coordinates &scales) {
  return std::sqrt((change * change / (scales * scales)).sum());
}

Coordinates parameter_axis(const std::size_t n_coordinates) {
  Coordinates axis(0., n_coordinates);
  axis[0] = 1;
  return axis;
}

struct ShareOfWay : Family {
  ShareOfWay(const std::function<bool(double)> &solve_at, const double share, const double longest)
      : solve_at(solve_at), share(share), longest(longest) {}

  Coordinates coordinates() const override { return {share}; }
  Coordinates scales() const override { return {longest}; }
  std::optional<Coordinates> tangent(const Coordinates & /*normal*/) override {
    return Coordinates{1};
  }

  Neighbour correct(const Step &step) const override {
    if (!solve_at(step.prediction[0]))
      return {};
    return {std::make_shared<ShareOfWay>(solve_at, step.prediction[0], longest)};
  }

  const std::function<bool(double)> &solve_at;
  double share, longest;
};

/// False if the path ends first.
bool follow_shares(const std::function<bool(double)> &solve_at, const double longest_share,
                   const double least_share, const std::function<void(Follower &)> &follow) {
  Follower path(std::make_shared<ShareOfWay>(solve_at, 0, longest_share),
                Follower::Bearing::along_parameter(1, 1), {"", 0, least_share});
  try {
    follow(path);
    return true;
  } catch (const PathEnd &) {
    return false;
  }
}

} // namespace

bool Step::is_met_by(const Coordinates &solution, const double noise) const {
  // On a circle, that is a turn by 53 degrees.
  constexpr double largest_miss = 0.5;
  return is_blind || length_of(solution - prediction, scales) <= largest_miss * size + noise;
}

Follower::Bearing Follower::Bearing::along_parameter(const std::size_t n_coordinates,
                                                     const double direction, const double size) {
  return {direction * parameter_axis(n_coordinates),
          direction,
          size,
          std::nullopt,
          0,
          /*is_blind=*/true};
}

Coordinates Follower::normal() const {
  const Coordinates scales = solution->scales();
  return bearing.heading / (scales * scales * length_of(bearing.heading, scales));
}

bool Follower::is_steep() const {
  // The cosine of the angle to the parameter's axis.
  constexpr double least_cosine = 0.15;
  return std::abs(normal()[0] * solution->scales()[0]) < least_cosine;
}

void Follower::look_ahead() {
  if (sense != 0)
    return;
  const Coordinates across = normal();
  const std::optional<Coordinates> own = solution->tangent(across);
  const Coordinates tangent = own.value_or(secant.value_or(bearing.heading));
  bearing.is_blind = bearing.is_blind && !own && !secant;
  sense = std::copysign(1., (across * tangent).sum());
  bearing.heading = sense * tangent;
  slow_down_before_fold(across[0]);
  if (bearing.heading[0] * bearing.direction < 0) {
    bearing.steps_since_fold = 0;
    bearing.fold_value = value();
    ++n_folds;
  }
  bearing.direction = std::copysign(1., bearing.heading[0]);
}

/// So that a point comes to lie next to it, though not on it.
void Follower::slow_down_before_fold(const double slope_before) {
  constexpr double share_of_way = 0.75, least_share_of_step = 0.2;
  const double slope = normal()[0], steps_to_fold = slope / (slope_before - slope);
  if (!std::exchange(has_slowed, false) && last_size > 0 && is_steep() &&
      steps_to_fold > least_share_of_step && steps_to_fold < 1) {
    bearing.size = std::min(bearing.size, share_of_way * steps_to_fold * last_size);
    has_slowed = true;
  }
}

void Follower::turn_back() {
  bearing.heading *= -1;
  bearing.direction *= -1;
  sense *= -1;
}

void Follower::turn_towards(const double target) {
  if ((target - value()) * bearing.direction < 0)
    turn_back();
  bearing.steps_since_fold.reset();
}

bool Follower::has_left_fold() const {
  // In the parameter's scale.
  constexpr double longest_retreat = 0.4;
  return bearing.steps_since_fold &&
         (*bearing.steps_since_fold >= rules.patience ||
          std::abs(value() - bearing.fold_value) > longest_retreat * solution->scales()[0]);
}

bool Follower::step(const std::optional<double> target, const bool is_passing) {
  // A step stretches a little to reach the target, in place of leaving a tiny one.
  constexpr double stretch_to_target = 1.2, cut_after_failure = 2.5;
  look_ahead();
  const Coordinates &forward = bearing.heading, scales = solution->scales();
  const double pace = std::abs(forward / scales).max();
  const double longest = std::min(1 / pace, solution->longest_step(forward, target));
  const double to_target = target ? (*target - value()) / forward[0] : -1;

  std::string failure;
  double length = std::clamp(bearing.size / pace, rules.least_share * longest, longest);
  for (bool is_retry = false; length >= rules.least_share * longest;
       length /= cut_after_failure, is_retry = true) {
    const bool lands = to_target >= 0 && to_target < stretch_to_target * length;
    const bool holds = lands || !(is_steep() || is_retry);
    length = lands ? to_target : length;
    Step step{sense * length,
              solution->coordinates() + length * forward,
              holds ? parameter_axis(scales.size()) : normal(),
              scales,
              length * length_of(forward, scales),
              holds,
              lands,
              is_retry,
              is_passing && !lands,
              bearing.is_blind};
    if (lands)
      step.prediction[0] = *target;

    const Family::Neighbour next = solution->correct(step);
    if (!next.solution) {
      failure = next.failure;
      continue;
    }
    if (is_retry || !lands || length * pace > bearing.size / 2)
      bearing.size = length * pace * (is_retry ? std::min(next.growth, 1.) : next.growth);
    if (bearing.steps_since_fold)
      ++*bearing.steps_since_fold;
    if (next.gives_secant)
      secant = next.solution->coordinates() - solution->coordinates();
    solution = next.solution;
    last_size = length * pace;
    sense = 0;
    return lands;
  }
  throw PathEnd(fmt::format("The branch could not be followed beyond {} = {:.9g}. {}",
                            rules.parameter, value(), failure),
                failure);
}

void Follower::go_to(const double target, const std::function<void()> &on_the_way,
                     const bool is_passing) {
  if (!bearing.steps_since_fold || rules.patience == 0)
    turn_towards(target);
  double nearest = value();
  const auto is_leaving = [&] {
    return bearing.steps_since_fold && (target - value()) * bearing.direction < 0;
  };
  const auto at_fold = [&] {
    return PathEnd(fmt::format("The branch has a fold near {} = {:.6g}, and was not seen to turn "
                               "again towards {:.9g}.",
                               rules.parameter, nearest, target),
                   "It turns back there.");
  };
  while (value() != target) {
    const double way = target - value();
    try {
      if (step(target, is_passing))
        break;
    } catch (const PathEnd &) {
      if (is_leaving())
        throw at_fold();
      throw;
    }
    // A corrector that is free to change the parameter may pass the target.
    if (way * (target - value()) < 0)
      turn_towards(target);
    look_ahead();
    if (on_the_way)
      on_the_way();
    nearest = std::abs(value() - target) < std::abs(nearest - target) ? value() : nearest;
    if (is_leaving() && has_left_fold())
      throw at_fold();
  }
  bearing.steps_since_fold.reset();
}

bool walk(const std::function<bool(double)> &solve_at, const double longest_share,
          const double least_share) {
  return follow_shares(solve_at, longest_share, least_share, [](Follower &path) { path.go_to(1); });
}

bool march(const std::function<bool(double)> &step_by, const std::function<bool()> &goes_on,
           const double least_share) {
  double reached = 0;
  const auto solve_at = [&](const double way) {
    const bool has_stepped = step_by(way - reached);
    reached = has_stepped ? way : reached;
    return has_stepped;
  };
  return follow_shares(solve_at, 1, least_share, [&](Follower &path) {
    while (goes_on())
      path.step();
  });
}

} // namespace spirula
