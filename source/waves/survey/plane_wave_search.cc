#include "waves/survey/plane_wave_search.h"

#include "waves/survey/line.h"

#include <fmt/ranges.h>

#include <complex>
#include <numeric>
#include <set>
#include <variant>

namespace spirula {

namespace {

/// A wave, or what happened instead.
using WaveOrFate = std::variant<PlaneWave, std::string>;

/// In rise times. A pulse that lasts longer could not be solved for.
constexpr double longest_time = 5000;

/// A smooth oscillator's spiral has about the first of these wavelengths, in points. Fronts cross 8
/// points in a rise time, and a spiral's come well before the next would by itself.
constexpr double usual_points = 80, points_per_rise_time = 5;

/// Whether a probe that a pulse has passed need be watched no longer.
bool is_over(const TimeSeries &history, const Seed &seed, const double rise, const double fall) {
  constexpr double recovered = 0.02, most_durations = 8;
  if (history.times.back() > fall + most_durations * (fall - rise))
    return true;
  for (unsigned int i = 0; i < seed.rest->size(); ++i)
    if (history.moves(i) &&
        std::abs(history.states.back()[i] - (*seed.rest)[i]) > recovered * history.span(i))
      return false;
  return true;
}

/// Excites the left end of a line, and watches two points further on. The activator is held at rest
/// there, while an inhibitor builds up, so that a back follows the front even in a bistable medium.
WaveOrFate simulate_pulse(const Medium &medium, const Seed &seed) {
  constexpr std::size_t n_points = 256, n_excited = 48, first_probe = 144, probe = 200;
  // Of the point's own amplitude, which a pulse may be far short of; and of the pulse's from one
  // probe to the next.
  constexpr double extinct = 0.1, faded = 0.7;
  constexpr unsigned int advances_between_tests = 20;
  const unsigned int a = seed.activator;
  const State &rest = *seed.rest;
  const int sign = seed.amplitude > 0 ? 1 : -1;
  const auto peak_of = [&](const TimeSeries &seen, const unsigned int species) {
    return ((sign > 0 ? seen.highest(species) : seen.lowest(species)) - rest[a]) / seed.amplitude;
  };
  double level = 0;
  Line line(medium, seed, n_points);
  State kicked = rest;
  kicked[a] += seed.amplitude;
  for (std::size_t k = 0; k < n_points; ++k)
    line.set(k, k < n_excited ? kicked : rest);

  TimeSeries first, history;
  std::vector<double> rises, falls;
  while (line.time < longest_time * seed.rise_time) {
    for (unsigned int k = 0; k < advances_between_tests; ++k) {
      first.add(line.time, {line.row(a)[first_probe]});
      history.add(line.time, line.at(probe));
      line.advance();
    }
    if (!line.is_finite())
      return "blew up";
    level = rest[a] + std::max(peak_of(history, a) / 2, extinct) * seed.amplitude;
    rises = history.crossings(a, level, sign);
    falls = history.crossings(a, level, -sign);
    if (rises.size() > 1 || (!falls.empty() && is_over(history, seed, rises[0], falls[0])))
      break;
    if (rises.empty() && std::none_of(line.row(a), line.row(a) + n_points, [&](const double x) {
          return (x - rest[a]) / seed.amplitude > extinct;
        }))
      return "died out";
  }
  const std::vector<double> earlier_rises = first.crossings(0, level, sign);
  if (rises.empty() || earlier_rises.empty() || earlier_rises[0] >= rises[0])
    return "did not travel";
  if (peak_of(history, a) < faded * peak_of(first, 0))
    return "faded";
  if (falls.empty())
    return "became a front that no back followed";
  const double speed = (probe - first_probe) * line.spacing / (rises[0] - earlier_rises[0]);
  // If the pulse has fired another, the history ends well before that.
  const double end = rises.size() > 1 ? (falls[0] + rises[1]) / 2 : history.times.back();
  const double upstroke = history.crossings(a, history.part(0, end, 0).middle(a), sign)[0];
  return PlaneWave{seed.coefficients, history.part(0, end, upstroke), a, sign, speed, rest, ""};
}

std::complex<double> first_mode(const Line &ring, const unsigned int species) {
  const std::complex<double> turn = std::polar(1., -2 * pi / static_cast<double>(ring.n_points));
  std::complex<double> sum, phase = 1;
  for (std::size_t k = 0; k < ring.n_points; ++k, phase *= turn)
    sum += phase * ring.row(species)[k];
  return sum;
}

double mean_of(const Line &ring, const unsigned int species) {
  return std::accumulate(ring.row(species), ring.row(species) + ring.n_points, 0.) /
         static_cast<double>(ring.n_points);
}

/// A ring's wave as a point would see it pass, from its steepest crossing of the middle.
PlaneWave wave_on_ring(const Line &ring, const Seed &seed, const double velocity) {
  const auto n = static_cast<long>(ring.n_points);
  const double interval = ring.spacing / std::abs(velocity);
  const unsigned int a = seed.activator;
  TimeSeries turns;
  for (long k = 0; k <= 2 * n; ++k)
    turns.add(static_cast<double>(k) * interval, ring.at((velocity > 0 ? 2 * n - k : k) % n));
  const auto slope_at = [&](const double time) {
    return turns.at(time + 2 * interval)[a] - turns.at(time)[a];
  };
  const double period = static_cast<double>(n) * interval;
  const double rise = turns.crossings(a, turns.middle(a), 1)[0];
  const double fall = turns.crossings(a, turns.middle(a), -1)[0];
  // A wave that is nearly symmetric is taken to rise.
  constexpr double clearly_steeper = 1.5;
  const bool rises = -slope_at(fall - interval) < clearly_steeper * slope_at(rise - interval);
  const double start = rises ? rise : fall;
  return {seed.coefficients,
          turns.part(start, start + period, start),
          a,
          rises ? 1 : -1,
          std::abs(velocity),
          std::nullopt,
          ""};
}

/// The numbers of points to try, from the likeliest. Long trains exist, and are stable, in more
/// media.
std::set<std::size_t> ring_sizes_for(const Seed &seed) {
  constexpr double most_points = 2000;
  const double wanted =
      std::max(usual_points, points_per_rise_time * seed.history.length() / seed.rise_time);
  std::set<std::size_t> sizes;
  for (const double stretch : {1., 2., 5.})
    sizes.insert(packs_for(std::lround(std::min(stretch * wanted, most_points))) * pack_size);
  return sizes;
}

/// Lays a loop once round a ring, and lets it run until its laps repeat. On the last ring to be
/// tried, a wave that keeps going round will do.
WaveOrFate simulate_train(const Medium &medium, const Seed &seed, const std::size_t n_points,
                          const bool is_last) {
  constexpr double repeats = 0.02, flat = 1e-3, undamped = 0.5;
  constexpr unsigned int most_laps = 8;
  Line ring(medium, seed, n_points);
  for (std::size_t k = 0; k < n_points; ++k)
    ring.set(k, seed.history.at(seed.history.length() *
                                (1 - static_cast<double>(k) / static_cast<double>(n_points))));

  std::complex<double> mode = first_mode(ring, seed.activator);
  const double first_size = std::abs(mode);
  double angle = 0, lap_start = 0, last_lap = 0, last_size = 0;
  TimeSeries means;
  // A long ring is costly, and gets only the time in which fronts go round it a few times.
  constexpr double laps_on_long_ring = 3;
  const auto count = static_cast<double>(n_points);
  const double rise_times = std::max(longest_time * usual_points / count,
                                     laps_on_long_ring * count / points_per_rise_time);
  WaveOrFate so_far = "did not travel steadily";
  for (unsigned int lap = 0; ring.time < rise_times * seed.rise_time;) {
    ring.advance();
    const std::complex<double> before = std::exchange(mode, first_mode(ring, seed.activator));
    if (!std::isfinite(std::abs(mode)))
      return "blew up";
    if (!(std::abs(mode) > flat * first_size))
      return "became uniform";
    angle += std::arg(mode / before);
    means.add(ring.time, {mean_of(ring, seed.activator)});
    if (std::abs(angle) < 2 * pi)
      continue;
    // A ripple can also go round on top of an oscillation of the whole ring.
    if (lap > 0 && means.span(0) > 2 * std::abs(mode) / count)
      return "became an oscillation of the whole ring";
    means = {};
    const double lap_time = (ring.time - lap_start) * 2 * pi / std::abs(angle);
    const bool has_settled = std::abs(last_lap / lap_time - 1) < repeats &&
                             std::abs(last_size / std::abs(mode) - 1) < repeats;
    const double velocity = -std::copysign(ring.spacing * count / lap_time, angle);
    if (++lap > 1 &&
        (has_settled || (lap >= most_laps && std::abs(mode) > (1 - repeats) * last_size)))
      return wave_on_ring(ring, seed, velocity);
    so_far = is_last && lap > 1 && lap < most_laps && std::abs(mode) > undamped * first_size
                 ? WaveOrFate(wave_on_ring(ring, seed, velocity))
                 : "did not travel steadily";
    last_lap = lap_time;
    last_size = std::abs(mode);
    lap_start = ring.time;
    angle = 0;
  }
  return so_far;
}

/// A train that is far weaker than the loop is about the shortest, and may be dying slowly.
WaveOrFate on_first_ring_that_serves(const Medium &medium, const Seed &seed) {
  constexpr double weak = 0.4;
  const std::set<std::size_t> sizes = ring_sizes_for(seed);
  WaveOrFate best = "";
  for (const std::size_t size : sizes) {
    const WaveOrFate outcome = simulate_train(medium, seed, size, size == *sizes.rbegin());
    const auto *train = std::get_if<PlaneWave>(&outcome);
    if (train != nullptr || std::holds_alternative<std::string>(best))
      best = outcome;
    if (train != nullptr &&
        train->history.span(seed.activator) > weak * seed.history.span(seed.activator))
      break;
  }
  return best;
}

std::string description_of(const Seed &seed, const Medium &medium) {
  if (!seed.rest)
    return "a turn laid round a ring";
  const std::string pulse = "a pulse of " + medium.kinetics->species()[seed.activator];
  return seed.coefficients.excitability == 1 ? pulse
                                             : fmt::format("{} with its reaction {} times as fast",
                                                           pulse, seed.coefficients.excitability);
}

} // namespace

PlaneWave find_plane_wave(const ModelSettings &model) {
  const Medium &medium = *model.medium;
  std::optional<PlaneWave> found;
  std::vector<std::string> failures;
  std::optional<unsigned int> activator;
  const SeedSearch search(model, [&](const Seed &seed) {
    const WaveOrFate outcome =
        seed.rest ? simulate_pulse(medium, seed) : on_first_ring_that_serves(medium, seed);
    if (const auto *plane_wave = std::get_if<PlaneWave>(&outcome)) {
      found = *plane_wave;
      return true;
    }
    const std::string failure = description_of(seed, medium) + " " + std::get<std::string>(outcome);
    if (std::count(failures.begin(), failures.end(), failure) == 0)
      failures.push_back(failure);
    activator = activator.value_or(seed.activator);
    return false;
  });
  if (found)
    found->origin = search.origin;
  if (found && found->coefficients.excitability == 1)
    return *found;

  std::string absence = "No travelling wave was found. " + search.account();
  if (!failures.empty())
    absence += fmt::format(" In one dimension, {}.", fmt::join(failures, "; "));
  if (found)
    absence +=
        fmt::format(" With the reaction of {} made {} times as fast, a crude simulation showed a "
                    "pulse, but none that travels steadily was found from it.",
                    medium.kinetics->species()[found->activator], found->coefficients.excitability);
  absence += " Check the constants and Model/Diffusion, or give Model/Initial fields.";
  if (found) {
    found->absence = absence;
    return *found;
  }

  PlaneWave nothing{model.coefficients, search.seen, 0, 1, 0, std::nullopt, absence};
  if (nothing.history.times.empty())
    nothing.history.add(0, State(medium.n_species(), 0.));
  while (medium.diffusivity(model.coefficients, nothing.activator) == 0 &&
         nothing.activator + 1 < medium.n_species())
    ++nothing.activator;
  nothing.activator = activator.value_or(nothing.activator);
  if (!search.rests.empty())
    nothing.rest = search.rests[0];
  return nothing;
}

} // namespace spirula
