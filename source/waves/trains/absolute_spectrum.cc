#include "waves/trains/absolute_spectrum.h"

#include "numerics/paths/follower.h"

#include <deque>

namespace spirula {

namespace {

using Root = BlochProblem::Root;

constexpr Complex imaginary_unit(0, 1);
constexpr unsigned int most_pair_iterations = 8;
/// In units of the train's wavenumber.
constexpr double root_tolerance = 1e-6;

std::optional<Root> moved(BlochProblem &problem, const Root &root, const Complex nu) {
  return problem.root_near(root.lambda + root.slope * (nu - root.nu), {nu});
}

/// The secant method for dλ/dν = 0.
std::optional<RootPair> branch_point_near(BlochProblem &problem, RootPair pair) {
  auto &[last, before] = pair;
  if (last.nu == before.nu) {
    constexpr double nudge = 1e-3;
    const auto beside = moved(problem, last, last.nu + nudge * problem.wavenumber);
    const auto here = moved(problem, last, last.nu);
    if (!beside || !here)
      return std::nullopt;
    pair = {*here, *beside};
  }
  const double reach = std::abs(last.nu - before.nu) + 0.05 * problem.wavenumber;
  for (unsigned int iteration = 0; iteration < most_pair_iterations; ++iteration) {
    const Complex step = last.slope * (before.nu - last.nu) / (last.slope - before.slope);
    if (std::abs(step) < root_tolerance * problem.wavenumber)
      return RootPair{last, last};
    const auto next =
        std::abs(step) < reach
            ? problem.root_near(last.lambda + last.slope * step / 2., {last.nu + step})
            : std::nullopt;
    if (!next)
      break;
    before = std::exchange(last, *next);
  }
  return std::nullopt;
}

/// A root beside the middle two, with the side that it must be on.
struct Bystander {
  Complex nu;
  bool is_left;
};

const Bystander *nearest_to(const Complex nu, const std::vector<Bystander> &roots) {
  const auto nearest =
      std::min_element(roots.begin(), roots.end(), [&](const auto &a, const auto &b) {
        return std::abs(a.nu - nu) < std::abs(b.nu - nu);
      });
  return nearest == roots.end() ? nullptr : &*nearest;
}

struct Station {
  RootPair pair;
  std::vector<Bystander> others;
};

class Tracer {
public:
  Tracer(BlochProblem &problem, const double growth)
      : problem(problem), omega(problem.frequency), kappa(problem.wavenumber), growth(growth) {
    // Lightning finds a rod, and these descents find the curves that stand out to the right.
    constexpr unsigned int n_descents = 5;
    constexpr double lead = 0.05;
    const std::optional<Root> shift = problem.root_near(0, {});
    for (unsigned int k = 0; k < n_descents && shift; ++k)
      if (const auto station =
              descend_from({growth + lead * omega, (k + 0.5) / n_descents * omega / 2}, *shift)) {
        waiting.push_back(*station);
        rightmost = std::max(rightmost, station->pair.lambda().real());
      }
    std::sort(waiting.begin(), waiting.end(), [](const Station &a, const Station &b) {
      return a.pair.lambda().real() > b.pair.lambda().real();
    });
    const std::size_t n_landings = waiting.size();
    for (std::size_t k = 0; k < waiting.size() && n_checks < most_checks; ++k)
      if (k >= n_landings || !is_traced(waiting[k].pair.lambda()))
        trace_both_ways(waiting[k], k < n_landings);
  }

  AbsoluteSpectrum result() const { return {curves, n_checks >= most_checks}; }

private:
  /// Next to the points at which a species that does not diffuse makes curves accumulate, there is
  /// no end to them.
  static constexpr unsigned int most_checks = 150;

  double depth() const { return std::max(omega / 2, std::abs(rightmost)); }
  double spacing() const { return depth() / 60; }

  /// Modulo the frequency and conjugation.
  Complex folded(const Complex lambda) const {
    return {lambda.real(), std::abs(std::remainder(lambda.imag(), omega))};
  }

  bool lies_on(const std::vector<RootPair> &curve, const Complex lambda) const {
    return std::any_of(curve.begin(), curve.end(), [&](const RootPair &pair) {
      return std::abs(folded(pair.lambda()) - folded(lambda)) < spacing();
    });
  }

  bool is_traced(const Complex lambda) const {
    return std::any_of(curves.begin(), curves.end(),
                       [&](const auto &curve) { return lies_on(curve, lambda); });
  }

  /// Between two multiples of half the frequency. Each is the mirror image of the next.
  double strip_of(const Complex lambda) const { return std::floor(2 * lambda.imag() / omega); }

  /// Whether a curve has run into another strip, and there on the image of what is known.
  bool repeats(std::vector<RootPair> curve) const {
    constexpr double clearance = 3;
    const Complex end = curve.back().lambda();
    const double height = folded(end).imag();
    if (strip_of(end) == strip_of(curve[0].lambda()) ||
        std::min(height, omega / 2 - height) < clearance * spacing())
      return false;
    while (strip_of(curve.back().lambda()) == strip_of(end))
      curve.pop_back();
    return lies_on(curve, end) || is_traced(end);
  }

  /// All but the pair itself, each on the side where it is.
  std::vector<Bystander> bystanders_of(const RootPair &pair) {
    ++n_checks;
    const Complex middle = (pair.first.nu + pair.second.nu) / 2.;
    std::vector<Complex> roots =
        problem.spatial_roots(pair.lambda(), middle + kappa * Complex(0.03, 0.07), &pair.first);
    for (const Complex own : {pair.first.nu, pair.second.nu})
      if (!roots.empty())
        roots.erase(
            std::min_element(roots.begin(), roots.end(), [&](const Complex &a, const Complex &b) {
              return std::abs(a - own) < std::abs(b - own);
            }));
    std::vector<Bystander> others;
    others.reserve(roots.size());
    for (const Complex &nu : roots)
      others.push_back({nu, nu.real() < middle.real()});
    return others;
  }

  /// The roots next to a vertical line, on its left and on its right, that couple to a guide.
  std::optional<RootPair> neighbours_of(const Complex centre, const Complex lambda,
                                        const Root &guide) {
    std::vector<Complex> roots = problem.spatial_roots(lambda, centre, &guide);
    std::sort(roots.begin(), roots.end(), [&](const Complex &a, const Complex &b) {
      return std::abs((a - centre).real()) < std::abs((b - centre).real());
    });
    std::array<std::optional<Root>, 2> nearest;
    for (const Complex &nu : roots)
      if (auto &best = nearest[nu.real() > centre.real() ? 1 : 0]; !best)
        best = root_coupled_to(guide, lambda, nu);
    return nearest[0] && nearest[1] ? std::optional(RootPair{*nearest[0], *nearest[1]})
                                    : std::nullopt;
  }

  std::optional<Root> root_coupled_to(const Root &guide, const Complex lambda, const Complex nu) {
    const std::optional<Root> root = problem.root_near(lambda, {nu});
    return root && problem.are_coupled(*root, guide) ? root : std::nullopt;
  }

  /// Goes down the gap's steepest slope, in steps so short that no root can cross it unseen.
  std::optional<Station> descend_from(Complex lambda, Root guide) {
    constexpr unsigned int most_steps = 40;
    constexpr double share_of_gap = 0.3, closed = 0.05;
    Complex centre(0, -lambda.imag() / problem.speed);
    for (unsigned int step = 0; step < most_steps; ++step) {
      const std::optional<RootPair> pair = neighbours_of(centre, lambda, guide);
      if (!pair)
        break;
      const auto &[left, right] = *pair;
      guide = left;
      const double gap = (right.nu - left.nu).real();
      if (gap < closed * std::max(std::abs(pair->separation()), kappa / 2)) {
        const double separation =
            std::copysign(std::max(std::abs(pair->separation()), gap), pair->separation());
        const auto landed = pair_with_separation(problem, *pair, separation);
        return landed ? std::optional(Station{*landed, bystanders_of(*landed)}) : std::nullopt;
      }
      const Complex narrowing = 1. / right.slope - 1. / left.slope;
      const double fastest =
          std::max({1 / std::abs(left.slope), 1 / std::abs(right.slope), std::abs(narrowing) / 2});
      const Complex change =
          -std::conj(narrowing) / std::abs(narrowing) * share_of_gap * gap / fastest;
      lambda += change;
      centre = (left.nu + right.nu + change / left.slope + change / right.slope) / 2.;
    }
    return std::nullopt;
  }

  /// A few points further along, which may end at a branch point. Empty if the step is too long.
  std::vector<RootPair> advance(RootPair pair, const int direction, const double share) {
    constexpr unsigned int points_between_checks = 4;
    constexpr double largest_turn = 0.03;
    std::vector<RootPair> points;
    while (points.size() < points_between_checks && pair.separation() != 0) {
      const double rate = 1 / std::abs(1. / pair.second.slope - 1. / pair.first.slope);
      const double step =
          share *
          std::min(spacing() / rate, largest_turn * std::max(kappa, std::abs(pair.separation())));
      const double target = pair.separation() + direction * step;
      // It must not come so close that the two roots cannot be told apart.
      const bool meets = (target + direction * step / 2) * pair.separation() <= 0;
      std::optional<RootPair> next = meets ? pair_with_separation(problem, pair, 0) : std::nullopt;
      if (!next)
        next = pair_with_separation(problem, pair, target);
      if (!next || std::abs(next->lambda() - pair.lambda()) > 3 * spacing() ||
          next->lambda().real() > growth + spacing())
        return {};
      points.push_back(pair = *next);
    }
    return points;
  }

  /// One that has changed sides, as it was before. Roots also come into view and leave it, so two
  /// are only the same if each is the other's nearest.
  std::optional<Bystander> intruder_between(const Station &from, const Station &to) {
    const std::vector<Bystander> &before = from.others, &after = to.others;
    std::array<std::vector<Bystander>, 2> by_old_side;
    for (const Bystander &now : after)
      if (const Bystander *then = nearest_to(now.nu, before);
          then != nullptr && then->is_left != now.is_left && nearest_to(then->nu, after) == &now &&
          root_coupled_to(to.pair.first, to.pair.lambda(), now.nu))
        by_old_side[then->is_left ? 0 : 1].push_back(*then);
    // Where a curve crosses its mirror image, two change places, and the pair stays in the middle.
    const auto &[from_left, from_right] = by_old_side;
    if (from_left.size() == from_right.size())
      return std::nullopt;
    return (from_left.size() > from_right.size() ? from_left : from_right)[0];
  }

  /// At a triple point, the intruder pairs with each of the two, and the other one takes its side.
  void branch_off(const Station &station, const Bystander &intruder) {
    const Complex lambda = station.pair.lambda();
    for (const Complex &known : triple_points)
      if (std::abs(known - folded(lambda)) < spacing())
        return;
    triple_points.push_back(folded(lambda));
    const std::optional<Root> third = problem.root_near(lambda, {intruder.nu});
    for (const auto &[kept, dropped] : {std::pair(station.pair.first, station.pair.second),
                                        std::pair(station.pair.second, station.pair.first)})
      if (const auto pair =
              third ? pair_with_separation(problem, {kept, *third}, (third->nu - kept.nu).imag())
                    : std::nullopt) {
        Station next{*pair, station.others};
        for (Bystander &other : next.others)
          other.nu = other.nu == intruder.nu ? dropped.nu : other.nu;
        waiting.push_back(next);
      }
  }

  std::vector<RootPair> trace(Station station, const int direction) {
    constexpr double least_share = 0.002;
    std::vector<RootPair> curve;
    std::optional<Bystander> intruder;
    const auto step_by = [&](const double share) {
      intruder.reset();
      const std::vector<RootPair> points = advance(station.pair, direction, share);
      if (points.empty())
        return false;
      const Station next{points.back(), bystanders_of(points.back())};
      intruder = intruder_between(station, next);
      if (intruder)
        return false;
      curve.insert(curve.end(), points.begin(), points.end());
      station = next;
      rightmost = std::max(rightmost, station.pair.lambda().real());
      return true;
    };
    const auto goes_on = [&] {
      return station.pair.lambda().real() > rightmost - depth() &&
             (curve.empty() || !repeats(curve)) && station.pair.separation() != 0 &&
             n_checks < most_checks;
    };
    if (!march(step_by, goes_on, least_share) && intruder)
      branch_off(station, *intruder);
    return curve;
  }

  /// A triple point already belongs to the curve that led to it.
  void trace_both_ways(const Station &station, const bool is_new) {
    std::vector<RootPair> curve = trace(station, -1);
    std::reverse(curve.begin(), curve.end());
    if (is_new)
      curve.push_back(station.pair);
    for (const RootPair &pair : trace(station, 1))
      curve.push_back(pair);
    if (curve.size() > 1)
      curves.push_back(curve);
  }

  BlochProblem &problem;
  const double omega, kappa, growth;
  std::vector<std::vector<RootPair>> curves;
  double rightmost = std::numeric_limits<double>::lowest();
  /// It grows while it is worked off.
  std::deque<Station> waiting;
  std::vector<Complex> triple_points;
  unsigned int n_checks = 0;
};

} // namespace

/// Newton's method for the first ν.
std::optional<RootPair> pair_with_separation(BlochProblem &problem, const RootPair &near,
                                             const double separation) {
  if (separation == 0)
    return branch_point_near(problem, near);
  RootPair pair = near;
  for (unsigned int iteration = 0; iteration < most_pair_iterations; ++iteration) {
    const auto &[a, b] = pair;
    const Complex offset = a.nu + imaginary_unit * separation - b.nu;
    const Complex step = (b.lambda + b.slope * offset - a.lambda) / (a.slope - b.slope);
    if (iteration > 0 && std::abs(step) < root_tolerance * problem.wavenumber)
      return pair;
    const auto first = moved(problem, a, a.nu + step),
               second = moved(problem, b, b.nu + offset + step);
    if (!first || !second)
      break;
    pair = {*first, *second};
  }
  return std::nullopt;
}

AbsoluteSpectrum absolute_spectrum(BlochProblem &problem, const double growth) {
  return Tracer(problem, growth).result();
}

} // namespace spirula
