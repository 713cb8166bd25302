#include "waves/motions/watch.h"

#include <spirula/base/errors.h>

#include "discretization/sheet/sheet_tips.h"

namespace spirula {

namespace {

/// In margins. A wall that is moved out disturbs the fronts, so it stays where it is between these.
constexpr double nearest_wall = 0.7, farthest_wall = 1.3;

/// The tiles are the largest cells, and the steps by which the window moves.
int finest_level_for(const double margin, const double finest_cell) {
  constexpr double least_tiles_in_margin = 4;
  return std::max(0, static_cast<int>(std::log2(margin / least_tiles_in_margin / finest_cell)));
}

/// Along a line of block, and where a front is about to break, tips come and go in pairs. This
/// takes out the pairs that are closer than a distance, the closest first.
std::vector<ChargedTip> without_pairs(std::vector<ChargedTip> tips, const double distance) {
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t k = 0; k < tips.size(); ++k)
    for (std::size_t l = 0; l < k; ++l)
      if (const double gap = tips[k].place.distance(tips[l].place);
          tips[k].charge != tips[l].charge && gap < distance)
        pairs.emplace_back(gap, k, l);
  std::sort(pairs.begin(), pairs.end());
  for (const auto &[gap, k, l] : pairs)
    if (tips[k].charge * tips[l].charge != 0)
      tips[k].charge = tips[l].charge = 0;
  tips.erase(std::remove_if(tips.begin(), tips.end(),
                            [](const ChargedTip &tip) { return tip.charge == 0; }),
             tips.end());
  return tips;
}

template <typename Test>
std::optional<ChargedTip> nearest_of(const std::vector<ChargedTip> &tips, const Point &point,
                                     const Test &counts) {
  std::optional<ChargedTip> nearest;
  for (const ChargedTip &tip : tips)
    if (counts(tip) && (!nearest || tip.place.distance(point) < nearest->place.distance(point)))
      nearest = tip;
  return nearest;
}

} // namespace

Watch::Watch(const FrontScales &scales, Scene &scene, const double margin,
             const Sampler &first_fields)
    : scales(scales), scene(scene), context(*scales.wave.context),
      stepper(scales.stepper(scene.coarseness)),
      finest_level(finest_level_for(margin, scales.finest_cell(scene.coarseness))),
      tile(std::ldexp(scales.finest_cell(scene.coarseness), finest_level)) {
  constexpr double ring_share = 0.5;
  const bool is_widened = margin > farthest_wall * std::exchange(scene.margin, margin);
  lay_out(scene.sheet ? scene.sheet->sampler() : first_fields, is_widened ? 1 : nearest_wall);
  ring.emplace(scales, *scene.sheet, last_tip(),
               ring_share * std::min(margin, scales.speed * std::min(scene.period, scales.cycle)));
}

Point Watch::last_tip() const {
  return scene.path.sightings.empty() ? Point() : scene.path.sightings.back().pose.shift;
}

/// The first spiral may turn many times in what was taken for its period.
double Watch::recent_period() const {
  return scene.path.n_turns() > 1
             ? std::min(scene.period, 2 * pi / std::abs(scene.path.turn().omega))
             : scene.period;
}

/// The tip must find the wake of its last turn, unless that has died away.
Window Watch::wanted_window(const double nearest_share) const {
  constexpr double turns_kept = 1.25, cycles_to_die_away = 3;
  const std::vector<TipPath::Sighting> &seen = scene.path.sightings;
  const double since =
      scene.time - std::min(turns_kept * scene.period, cycles_to_die_away * scales.cycle);
  Point lower = last_tip(), upper = lower;
  const auto take_in = [&](const Point &point) {
    for (const unsigned int d : {0, 1}) {
      lower[d] = std::min(lower[d], point[d]);
      upper[d] = std::max(upper[d], point[d]);
    }
  };
  for (auto one = seen.rbegin(); one != seen.rend() && one->time > since; ++one)
    take_in(one->pose.shift);
  if (scene.destination != Point()) {
    take_in(Point());
    take_in(scene.destination);
  }
  const auto wall_beyond = [&](const double edge, const double old_wall, const double sign) {
    const double share = sign * (old_wall - edge) / scene.margin;
    // To the nearest whole tile.
    return (share >= nearest_share && share <= farthest_wall ? old_wall
                                                             : edge + sign * scene.margin) -
           sign * tile / 2;
  };
  const Window old = scene.sheet ? scene.sheet->forest().window : Window{no_value, {}, {}};
  for (const unsigned int d : {0, 1}) {
    lower[d] = wall_beyond(lower[d], old.lower()[d], -1);
    upper[d] = wall_beyond(upper[d], old.upper()[d], 1);
  }
  return Window::over(lower, upper, tile);
}

/// Beyond the old walls, the fronts go on straight.
void Watch::lay_out(const Sampler &fields, const double nearest_share) {
  const Timed timed(context.timers, "new windows");
  scene.sheet = std::make_shared<Sheet>(context.communicator, wanted_window(nearest_share),
                                        scales.criteria(scene.coarseness, finest_level), fields);
}

/// The front's end that is followed. It notes whether there are others.
std::optional<Point> Watch::find_tip(const double time_passed) {
  constexpr double pair_in_wavelengths = 0.125;
  // A front that breaks again and again has broken up, even if the window loses the pieces.
  constexpr double healing = 1. / 3;
  const std::vector<ChargedTip> ends =
      without_pairs(tips_on(*scene.sheet, scales.front_end),
                    pair_in_wavelengths * scales.speed * recent_period());
  if (ends.empty())
    return std::nullopt;
  scene.last_seen = scene.time;
  if (scene.charge == 0)
    scene.charge = nearest_of(ends, Point(), [](const ChargedTip &) { return true; })->charge;
  const auto own = nearest_of(ends, last_tip(),
                              [&](const ChargedTip &end) { return end.charge == scene.charge; });
  const Point tip = own ? own->place : last_tip();

  // One may be found twice, and a wall may have its own for a while.
  const double near = scales.finest_cell(scene.coarseness);
  const auto is_other = [&](const ChargedTip &end) {
    return end.place.distance(tip) > near &&
           scene.sheet->forest().window.distance_to_wall(end.place) > 2 * near;
  };
  const auto other = nearest_of(ends, tip, is_other);
  const double n_pairs =
      std::ceil(0.5 * static_cast<double>(std::count_if(ends.begin(), ends.end(), is_other)));
  const bool is_new = other && scene.time_in_pieces == 0;
  scene.time_in_pieces =
      std::max(scene.time_in_pieces + (other ? n_pairs : -healing) * time_passed, 0.);
  if (is_new) {
    scene.break_time = scene.time;
    scene.break_distance = other->place.distance(tip);
  }
  scene.has_broken = scene.has_broken || is_in_pieces();
  return own ? std::optional(tip) : std::nullopt;
}

void Watch::look(const double time_passed) {
  // Values that were chosen for a rigid spiral's tip may be missing from the core of another.
  constexpr double share_of_margin = 0.15;
  const Timed timed(context.timers, "tips");
  const std::optional<Point> end = find_tip(time_passed);
  Point tip = end.value_or(last_tip());
  if (end && !scales.model.cell && scales.front_end.species != scales.wave.tip().species)
    if (const auto own =
            nearest_of(tips_on(*scene.sheet, scales.wave.tip()), tip, [&](const ChargedTip &one) {
              return one.place.distance(tip) < share_of_margin * scene.margin;
            }))
      tip = own->place;
  std::vector<TipPath::Sighting> &seen = scene.path.sightings;
  const double turned = -scene.charge * ring->phase_gained(*scene.sheet, tip, time_passed);
  seen.push_back({scene.time, {(seen.empty() ? 0 : seen.back().pose.angle) + turned, tip}});
}

void Watch::advance() {
  constexpr double looks_in_turn = 48;
  const double start = scene.time,
               end = start + std::min(recent_period(), scales.cycle) / looks_in_turn;
  do {
    if (!stepper.take_stride(*scene.sheet))
      throw NoResult(fmt::format(
          "The simulation's fields ceased to be finite at t = {:.5g}, even in very short steps. "
          "Check that the model's rates are finite wherever a wave may take it.",
          scene.time));
    scene.time += stepper.stride();
  } while (scene.time + stepper.stride() / 2 < end);
  look(scene.time - start);
  if (scene.sheet->forest().window.distance_to_wall(last_tip()) < nearest_wall * scene.margin)
    lay_out(scene.sheet->sampler(), nearest_wall);
}

Reading Watch::break_up() const {
  Reading reading{Reading::Kind::break_up, scene.break_time};
  reading.place = last_tip();
  reading.distance = scene.break_distance;
  reading.is_far_out =
      scene.break_distance > std::min(scales.speed * scene.period, scene.margin / 2);
  return reading;
}

std::optional<Reading> Watch::ending() const {
  // A core of several wavelengths hangs on the least error, and is left to Newton's method.
  constexpr double cycles_to_turn = 10;
  const bool is_over = scene.time - scene.last_seen > 2 * scales.cycle;
  if (is_over && !scene.has_broken)
    return Reading{Reading::Kind::extinct, scene.last_seen};
  // Pieces that have all left the window would go on in the plane.
  if (is_over || scene.time_in_pieces > turns_in_pieces * recent_period())
    return break_up();
  const std::vector<TipPath::Sighting> &seen = scene.path.sightings;
  const auto then =
      std::partition_point(seen.begin(), seen.end(), [&](const TipPath::Sighting &one) {
        return one.time < scene.time - cycles_to_turn * scales.cycle;
      });
  if (then != seen.begin() && std::abs(seen.back().pose.angle - then[-1].pose.angle) < pi)
    return Reading{Reading::Kind::running, scene.time};
  return std::nullopt;
}

} // namespace spirula
