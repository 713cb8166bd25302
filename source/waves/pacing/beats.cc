#include "waves/pacing/beats.h"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/roots.hpp>

namespace spirula {

namespace {

/// One probe's values, with the sign that makes a front rise, and cubics between the steps.
class Trace {
public:
  Trace(const TimeSeries &series, const unsigned int probe, const int sign)
      : series(series), times(series.times), probe(probe), sign(sign) {}

  /// Upwards for the direction 1, and downwards for -1.
  std::vector<double> crossings(const double level, const int direction, const double from = 0,
                                const double to = infinity) const {
    std::vector<double> found;
    for (std::size_t k = step_of(from); k < step_of(to); ++k)
      if (direction * (value(k) - level) < 0 && direction * (value(k + 1) - level) >= 0)
        found.push_back(boost::math::tools::bisect(
                            [&](const double time) { return within(k, time) - level; }, times[k],
                            times[k + 1], boost::math::tools::eps_tolerance<double>())
                            .first);
    return found;
  }

  /// The time and the value of the highest point for the direction 1, and of the lowest for -1.
  std::pair<double, double> extreme(const int direction, const double from, const double to) const {
    std::size_t best = step_of(from);
    for (std::size_t k = best; k <= step_of(to); ++k)
      best = direction * value(k) > direction * value(best) ? k : best;
    if (best == step_of(from) || best == step_of(to))
      return {times[best], value(best)};
    const auto [offset, least] = boost::math::tools::brent_find_minima(
        [&](const double shift) {
          return -direction * within(shift < 0 ? best - 1 : best, times[best] + shift);
        },
        times[best - 1] - times[best], times[best + 1] - times[best],
        std::numeric_limits<float>::digits);
    return {times[best] + offset, -direction * least};
  }

private:
  double value(const std::size_t k) const { return sign * series.states[k][probe]; }
  std::size_t step_of(const double time) const {
    return std::upper_bound(times.begin() + 1, times.end(), time) - times.begin() - 1;
  }

  /// Through the ends of a step and their neighbours.
  double within(const std::size_t step, const double time) const {
    const std::size_t first = std::max<std::size_t>(step, 1) - 1,
                      end = std::min(step + 3, times.size());
    double sum = 0;
    for (std::size_t k = first; k < end; ++k) {
      double weight = 1;
      for (std::size_t other = first; other < end; ++other)
        weight *= other == k ? 1 : (time - times[other]) / (times[k] - times[other]);
      sum += weight * value(k);
    }
    return sum;
  }

  const TimeSeries &series;
  const std::vector<double> &times;
  unsigned int probe;
  int sign;
};

/// The first probe clear of the stimulus.
constexpr unsigned int first_reached = 2;

/// The times at which a stimulus's front comes to one probe after another. Fronts keep their order,
/// so each is the first to come after it has passed the last probe, unless the next has too.
std::vector<double> passage_of(const std::size_t beat, const std::vector<double> &stimuli,
                               const std::vector<std::vector<double>> &arrivals) {
  std::vector<double> times(first_reached, stimuli[beat]);
  double next_front = beat + 1 < stimuli.size() ? stimuli[beat + 1] : infinity;
  for (unsigned int probe = first_reached; probe <= Recording::last_timed; ++probe) {
    const std::vector<double> &here = arrivals[probe];
    const auto arrival = std::upper_bound(here.begin(), here.end(), times.back());
    if (arrival == here.end() || *arrival > next_front)
      break;
    times.push_back(*arrival);
    next_front = arrival + 1 != here.end() ? arrival[1] : infinity;
  }
  return times;
}

/// The far end, with no stimulus, then fires before a front could have come.
bool has_fired_alone(const std::vector<double> &passage, const std::vector<double> &at_far_end) {
  // No front goes on at three times the speed that it has had.
  const double pace = (passage.back() - passage[0]) / static_cast<double>(passage.size());
  const double earliest =
      passage.back() + pace * static_cast<double>(Recording::n_probes - passage.size()) / 3;
  return std::any_of(at_far_end.begin(), at_far_end.end(),
                     [&](const double time) { return time > passage[0] && time < earliest; });
}

} // namespace

std::vector<Beat> beats_in(const Recording &recording, const Excitability &medium) {
  constexpr double share_left = 0.1;
  std::vector<std::vector<double>> arrivals;
  for (unsigned int probe = 0; probe < Recording::n_probes; ++probe)
    arrivals.push_back(
        Trace(recording.probes, probe, medium.sign).crossings(medium.sign * medium.level, 1));
  const Trace trace(recording.probes, Recording::last_timed, medium.sign);
  const std::vector<double> &timed = arrivals[Recording::last_timed];

  std::vector<Beat> beats;
  double last_end = no_value, last_peak = 0;
  for (const double stimulus : recording.stimuli) {
    const std::vector<double> passage = passage_of(beats.size(), recording.stimuli, arrivals);
    Beat &beat = beats.emplace_back();
    beat.reach = recording.place_of(passage.size() - 1);
    if (medium.own_firing && has_fired_alone(passage, arrivals.back()))
      beat.fate = Beat::Fate::overtaken;
    if (passage.size() <= Recording::last_timed || beat.fate == Beat::Fate::overtaken)
      continue;
    beat.arrival = passage.back();
    beat.speed.value = (beat.reach - recording.place_of(Recording::first_timed)) /
                       (beat.arrival - passage[Recording::first_timed]);
    beat.interval.value = beat.arrival - last_end;

    const auto following = std::upper_bound(timed.begin(), timed.end(), beat.arrival);
    const double next = following != timed.end() ? *following : infinity;
    const double before = trace.extreme(-1, std::max(stimulus, last_peak), beat.arrival).second;
    const auto [peak_time, peak] = trace.extreme(1, beat.arrival, next);
    const std::vector<double> ends =
        trace.crossings(before + share_left * (peak - before), -1, peak_time, next);
    beat.fate = ends.empty() ? Beat::Fate::not_recovered : Beat::Fate::conducted;
    last_end = ends.empty() ? no_value : ends[0];
    last_peak = peak_time;
    beat.duration.value = last_end - beat.arrival;
  }
  return beats;
}

} // namespace spirula
