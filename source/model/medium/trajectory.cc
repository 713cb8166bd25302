#include "model/medium/trajectory.h"

#include "base/interruption.h"
#include "model/medium/point_integrator.h"
#include "model/medium/point_kinetics.h"

namespace spirula {

namespace {

/// The turn from one of these times to the next that comes first among those as wide as the last.
std::optional<TimeSeries> sustained_turn(const TimeSeries &history, const unsigned int species,
                                         const std::vector<double> &times) {
  constexpr double alike = 0.05;
  const auto turn = [&](const std::size_t k) {
    return history.part(times[k], times[k + 1], times[k]);
  };
  if (times.size() < 3)
    return std::nullopt;
  const double last_span = turn(times.size() - 2).span(species);
  if (last_span < (1 - alike) * turn(times.size() - 3).span(species))
    return std::nullopt;
  // Next to a cycle of saddles, later turns only get slower. The first has the start in it.
  std::size_t k = 1;
  while (std::abs(turn(k).span(species) / last_span - 1) > alike)
    ++k;
  return turn(k);
}

} // namespace

Trajectory::Trajectory(const Medium &medium, const Coefficients &coefficients, const State &start,
                       const std::function<bool(const TimeSeries &)> &keep_going) {
  // Some ten turns of a relaxation oscillation.
  constexpr unsigned int most_steps = 8000;
  constexpr double blown_up = 1e60;
  stop_if_requested(MPI_COMM_SELF);
  history.add(0, start);
  const double first_rate = PointJacobian(medium, coefficients, start).fastest_rate();
  const double first_step = first_rate > 0 && std::isfinite(first_rate) ? 1e-3 / first_rate : 1e-30;
  PointIntegrator point(medium, coefficients, start, first_step);
  const auto is_huge = [](const double x) { return std::abs(x) > blown_up; };
  for (unsigned int k = 0; k < most_steps && end == End::still_moving; ++k) {
    if (!point.step() || std::any_of(point.state.begin(), point.state.end(), is_huge)) {
      end = End::undefined;
      break;
    }
    history.add(point.time, point.state);
    if (keep_going && !keep_going(history))
      end = End::stopped;
    else if (point.time > 1e4 * first_step && point.is_as(history.at(point.time / 2)) &&
             point.is_as(history.at(0.8 * point.time)))
      end = End::at_rest;
  }
}

std::optional<TimeSeries> Trajectory::loop() const {
  // The later half of the steps sets the level, so that a wild start does not.
  const TimeSeries late =
      history.part(history.times[history.times.size() / 2], history.times.back(), 0);
  std::optional<TimeSeries> longest;
  for (unsigned int i = 0; i < history.states[0].size(); ++i)
    if (late.moves(i))
      if (auto turn = sustained_turn(history, i, history.crossings(i, late.middle(i), 1)))
        // One species may rise twice in a turn.
        if (!longest || turn->length() > 1.5 * longest->length())
          longest = turn;
  return longest;
}

} // namespace spirula
