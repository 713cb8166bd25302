#include "waves/survey/seeds.h"

#include "model/medium/kicks.h"
#include "model/medium/plane_wave.h"
#include "model/medium/point_kinetics.h"
#include "model/medium/trajectory.h"

#include <fmt/ranges.h>

namespace spirula {

namespace {

/// A ring of equilibria would have no end.
constexpr std::size_t most_equilibria = 8;
constexpr std::array boosts{PlaneWave::least_boost, 3., 10., 30., 100.};
constexpr unsigned int points_on_circle = 48;

bool is_defined_at(const Medium &medium, const Coefficients &coefficients, const State &state) {
  State rates(state.size());
  medium.rates(state.data(), coefficients, rates.data());
  return are_finite(rates) && PointJacobian(medium, coefficients, state).is_finite();
}

bool is_end_of(const TimeSeries &history, const State &equilibrium) {
  constexpr double share_of_span = 1e-3, share_of_value = 1e-6;
  for (unsigned int i = 0; i < equilibrium.size(); ++i)
    if (std::abs(history.states.back()[i] - equilibrium[i]) >
        share_of_span * history.span(i) + share_of_value * std::abs(equilibrium[i]))
      return false;
  return true;
}

/// Of the species that diffuse and move, the one that excites itself the most.
std::optional<unsigned int> activator_on(const TimeSeries &loop, const Medium &medium,
                                         const Coefficients &coefficients) {
  std::optional<unsigned int> best;
  double best_rate = 0;
  for (const State &state : loop.samples(points_on_circle)) {
    const PointJacobian jacobian(medium, coefficients, state);
    for (unsigned int i = 0; i < state.size(); ++i)
      if (medium.diffusivity(coefficients, i) > 0 && (!best || jacobian(i, i) > best_rate) &&
          loop.moves(i)) {
        best = i;
        best_rate = jacobian(i, i);
      }
  }
  return best;
}

/// The ellipse of a mode about an equilibrium, about as large as an orbit that leaves it. A species
/// that kept its sign on that orbit keeps it here.
TimeSeries rotation_about(const State &centre, const PointJacobian::Mode &mode,
                          const TimeSeries &leaving) {
  constexpr double share_towards_zero = 0.8;
  double radius = 0, largest = std::numeric_limits<double>::max();
  for (unsigned int i = 0; i < centre.size(); ++i)
    if (const double size = std::abs(mode.shape[i]); size > 0 && leaving.moves(i)) {
      radius = std::max(radius, leaving.span(i) / size / 2);
      if (centre[i] > 0 && leaving.lowest(i) > -1e-6 * centre[i])
        largest = std::min(largest, share_towards_zero * centre[i] / size);
    }
  TimeSeries loop;
  for (unsigned int k = 0; k <= points_on_circle; ++k) {
    const double angle = 2 * pi * k / points_on_circle;
    State state = centre;
    for (unsigned int i = 0; i < centre.size(); ++i)
      state[i] += (std::polar(std::min(radius, largest), angle) * mode.shape[i]).real();
    loop.add(angle / mode.value.imag(), state);
  }
  return loop;
}

} // namespace

SeedSearch::SeedSearch(const ModelSettings &model, std::function<bool(const Seed &)> accept)
    : model(model), medium(*model.medium), accept(std::move(accept)) {
  std::vector<State> other_starts;
  for (const State &start : starts())
    if (!is_done && (equilibria.empty() || model.initial_fields)) {
      origin = equilibria.empty() ? start : origin;
      follow(start);
    } else {
      other_starts.push_back(start);
    }
  // Most models are of concentrations, or have an upstroke that is up.
  for (const int sign : {1, -1})
    for (std::size_t k = 0; k < equilibria.size() && !is_done; ++k) {
      const State equilibrium = equilibria[k];
      if (std::count(rests.begin(), rests.end(), equilibrium) > 0)
        kick(equilibrium, sign, 1);
      if (!is_done && !is_stable(equilibrium))
        leave_unstable(equilibrium, sign);
    }
  // Without a rest state, an equilibrium that is left slowly is as good for a front.
  for (const int sign : {1, -1})
    for (const State &equilibrium : rests.empty() ? equilibria : std::vector<State>())
      kick(equilibrium, sign, 1);
  // An oscillation may have a basin of its own, which no kick of one species reaches.
  for (const State &start : other_starts)
    if (const auto loop =
            is_done ? std::nullopt : Trajectory(medium, model.coefficients, start).loop()) {
      offer_loop(*loop);
      origin = is_done ? start : origin;
    }
  for (const double boost : boosts)
    for (const int sign : {1, -1})
      for (const State &rest : rests)
        kick(rest, sign, boost);

  if (!model.initial_fields || is_done)
    return;
  // A ring about a spiral's core is a wave already.
  TimeSeries circle;
  for (const double radius : {10., 3., 30.})
    for (const State &state : initial_fields_on_circle(radius))
      circle.add(static_cast<double>(circle.times.size()), state);
  if (circle.times.size() < 3 * points_on_circle)
    return;
  seen = circle;
  TimeSeries loop = circle.part(0, points_on_circle - 1, 0);
  double rate = 0;
  for (const State &state : loop.states)
    rate = std::max(rate, PointJacobian(medium, model.coefficients, state).driving_rate());
  for (double &time : loop.times)
    time /= rate;
  if (rate > 0)
    offer_loop(loop);
}

std::vector<State> SeedSearch::initial_fields_on_circle(const double radius_in_lengths) const {
  double diffusion = 0;
  for (unsigned int i = 0; i < medium.n_species(); ++i)
    diffusion = std::max(diffusion, medium.diffusivity(model.coefficients, i));
  const double rate =
      PointJacobian(medium, model.coefficients, model.initial_fields->at(Point())).fastest_rate();
  const double length = rate > 0 && std::isfinite(rate) ? std::sqrt(diffusion / rate) : 1;
  std::vector<State> states;
  for (unsigned int k = 0; k < points_on_circle; ++k)
    if (const State state = model.initial_fields->at(
            rotated(Point(radius_in_lengths * length, 0), 2 * pi * (k + 0.5) / points_on_circle));
        is_defined_at(medium, model.coefficients, state))
      states.push_back(state);
  return states;
}

std::vector<State> SeedSearch::starts() const {
  const unsigned int n = medium.n_species();
  std::vector<State> states;
  if (model.initial_state)
    states.push_back(*model.initial_state);
  if (model.initial_fields) {
    const std::vector<State> circle = initial_fields_on_circle(10);
    for (std::size_t k = 0; k < circle.size(); k += points_on_circle / 4)
      states.push_back(circle[k]);
  }
  states.emplace_back(n, 0.);
  for (const double size : {1., 1e-3, 1e3, 1e-6, 1e6, 1e-9, 1e9})
    states.emplace_back(n, size / 2);
  states.erase(std::remove_if(states.begin(), states.end(),
                              [&](const State &state) {
                                return !is_defined_at(medium, model.coefficients, state);
                              }),
               states.end());
  return states;
}

bool SeedSearch::is_stable(const State &equilibrium) const {
  return PointJacobian(medium, model.coefficients, equilibrium).decay_rate() > 0;
}

void SeedSearch::offer(const Seed &seed) {
  seen = seed.history;
  is_done = is_done || accept(seed);
}

void SeedSearch::offer_loop(const TimeSeries &loop) {
  constexpr double alike = 0.1;
  for (const double period : loop_periods)
    if (std::abs(loop.length() / period - 1) < alike)
      return;
  loop_periods.push_back(loop.length());
  if (const auto activator = activator_on(loop, medium, model.coefficients))
    offer({model.coefficients, *activator, loop, std::nullopt, 0, loop.rise_time(*activator)});
}

TimeSeries SeedSearch::follow(const State &start) {
  const Trajectory orbit(medium, model.coefficients, start);
  if (seen.times.empty())
    seen = orbit.history;
  std::optional<State> last = orbit.history.states.back();
  const std::optional<TimeSeries> loop = orbit.loop();
  if (orbit.end == Trajectory::End::undefined ||
      (orbit.end == Trajectory::End::still_moving && loop)) {
    last.reset();
  } else {
    State sizes;
    for (unsigned int i = 0; i < start.size(); ++i)
      sizes.push_back(std::max({orbit.history.span(i), std::abs((*last)[i]), 1e-100}));
    const std::optional<State> polished =
        equilibrium_near(medium, model.coefficients, *last, sizes);
    last = polished || orbit.end != Trajectory::End::at_rest ? polished : last;
  }
  const bool attracts = last && is_stable(*last);
  if (loop && !attracts)
    offer_loop(*loop);
  // It comes before the saddle at which the orbit stalls, whose front no back need follow.
  if (!is_done && !attracts)
    look_for_focus_within(orbit.history);
  if (last && note_equilibrium(*last, orbit.history) &&
      (attracts || PointJacobian(medium, model.coefficients, *last).is_neutral()))
    rests.push_back(*last);
  return orbit.history;
}

void SeedSearch::look_for_focus_within(const TimeSeries &history) {
  State mean(medium.n_species(), 0.), sizes;
  for (unsigned int i = 0; i < mean.size(); ++i) {
    for (const State &state : history.samples(points_on_circle))
      mean[i] += state[i] / points_on_circle;
    sizes.push_back(std::max({history.span(i), std::abs(mean[i]), 1e-100}));
  }
  const std::optional<State> found = equilibrium_near(medium, model.coefficients, mean, sizes);
  if (found && PointJacobian(medium, model.coefficients, *found).growing_oscillation())
    note_equilibrium(*found, {{0, 1}, {history.states[0], *found}});
}

bool SeedSearch::note_equilibrium(const State &equilibrium, const TimeSeries &way_to_it) {
  if (equilibria.size() >= most_equilibria ||
      std::any_of(equilibria.begin(), equilibria.end(), [&](const State &known) {
        return known == equilibrium || is_end_of(way_to_it, known);
      }))
    return false;
  equilibria.push_back(equilibrium);
  return true;
}

void SeedSearch::leave_unstable(const State &equilibrium, const int sign) {
  constexpr double share_of_nonlinear = 0.01;
  const std::size_t n = equilibrium.size();
  // All species at once come first, by unequal shares, since many axes and planes are invariant.
  std::vector<State> nudged{equilibrium};
  for (unsigned int i = 0; i < n; ++i)
    if (const auto shift = nonlinear_shift(medium, model.coefficients, equilibrium, i, sign)) {
      nudged[0][i] += share_of_nonlinear * *shift / std::sqrt(i + 1);
      if (medium.diffusivity(model.coefficients, i) > 0)
        nudged.emplace_back(equilibrium)[i] += share_of_nonlinear * *shift;
    }
  const auto mode = PointJacobian(medium, model.coefficients, equilibrium).growing_oscillation();
  for (std::size_t k = 0; k < nudged.size() && !is_done; ++k) {
    const std::size_t n_known = equilibria.size();
    const TimeSeries leaving = follow(nudged[k]);
    // A state that is stable, and so may be excitable, is likelier to be what the user has in mind.
    const bool has_found_rest = equilibria.size() > n_known && is_stable(equilibria.back());
    if (k == 0 && mode && !has_found_rest && !is_done)
      offer_loop(rotation_about(equilibrium, *mode, leaving));
  }
}

void SeedSearch::kick(const State &rest, const int sign, const double excitability) {
  // Beyond this, the point has left for good, as Barkley's can. A wave's back would bring it home.
  constexpr double farthest = 1.3;
  Coefficients coefficients = model.coefficients;
  coefficients.excitability = excitability;
  Medium kicked = medium;
  for (unsigned int a = 0; a < rest.size() && !is_done; ++a) {
    kicked.activator = a;
    const auto upstroke = medium.diffusivity(coefficients, a) > 0
                              ? strongest_upstroke(kicked, coefficients, rest, sign)
                              : std::nullopt;
    if (!upstroke)
      continue;
    has_growing_kick = true;
    const double amplitude = upstroke->top[a] - rest[a];
    TimeSeries history =
        Trajectory(kicked, coefficients, upstroke->top, [&](const TimeSeries &so_far) {
          return std::abs((so_far.states.back()[a] - rest[a]) / amplitude) < farthest;
        }).history;
    history.add(2 * history.times.back(), rest);
    offer({coefficients, a, history, rest, amplitude, std::abs(amplitude) / upstroke->slope});
    if (!is_done && excitability == 1)
      follow(upstroke->top);
  }
}

std::string SeedSearch::account() const {
  if (equilibria.empty() && loop_periods.empty())
    return "At a point, the kinetics blew up or were not defined from every state that was tried: "
           "give a Model/expression/Initial state at which they make sense.";
  std::string text = "At a point, the kinetics ";
  if (rests.empty())
    text += "had no stable rest state";
  else
    text += fmt::format("came to rest at ({}) = ({:.4g}){}",
                        fmt::join(medium.kinetics->species(), ", "), fmt::join(rests[0], ", "),
                        !is_stable(rests[0]) ? ", one of a family of such states"
                        : rests.size() > 1   ? ", among other states"
                                             : "");
  text += loop_periods.empty() ? ", and were not seen to oscillate." : ", and were seen to turn.";
  if (!rests.empty() && !has_growing_kick)
    text += fmt::format(
        " No kick of a species that diffuses grew, even with its reaction {} times as fast.",
        boosts.back());
  return text;
}

} // namespace spirula
