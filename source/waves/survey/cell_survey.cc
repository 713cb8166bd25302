#include "waves/survey/cell_survey.h"

#include <spirula/base/errors.h>

#include "base/outcome.h"
#include "model/medium/point_kinetics.h"
#include "waves/pacing/pacing.h"

#include <deal.II/lac/lapack_full_matrix.h>

#include <fmt/format.h>

namespace spirula {

namespace {

/// At one point of the cable, until that has all but come to rest. Throws NoResult.
PlaneWave one_beat(const ModelSettings &model, Context &context) {
  constexpr double accuracy = 1e-3, durations_to_rest = 4, a_minute = 6e4;
  Excitability cell = Excitability::of(model);
  // A file's state is mostly one between beats, to which a lone pulse does not come back.
  if (!model.is_simulated)
    cell.wait(model, a_minute);
  const State &start = cell.cable.initial_state;
  TimeSeries history;
  std::optional<double> arrival;
  const Pacing pacing = paced_once(model, cell, {}, accuracy, context, [&](const Cable &cable) {
    history.add(cable.time,
                cable.at(Recording{cell.cable.length, {}, {}}.place_of(Recording::last_timed),
                         start.size()));
    if (!arrival && cell.sign * (history.states.back()[0] - cell.level) > 0)
      arrival = cable.time;
    return arrival && cable.time < *arrival + durations_to_rest * cell.duration;
  });
  const Beat &beat = pacing.beats[0];
  if (beat.fate == Beat::Fate::block)
    throw Verdict(Outcome::no_spiral, account_of(beat, pacing, cell));
  if (!beat.has_duration())
    throw NoResult(account_of(beat, pacing, cell));
  // If the cell fires again, the history ends well before that.
  const std::vector<double> rises = history.crossings(0, cell.level, cell.sign);
  const double end =
      rises.size() > 1 ? (beat.arrival + beat.duration.value + rises[1]) / 2 : history.times.back();
  const double upstroke = history.crossings(0, history.part(0, end, 0).middle(0), cell.sign)[0];
  const State rest =
      equilibrium_near(*model.medium, model.coefficients, history.at(end), cell.cable.sizes)
          .value_or(history.at(end));
  return {model.coefficients,
          history.part(0, end, upstroke),
          0,
          cell.sign,
          beat.speed.value,
          rest,
          "",
          start};
}

/// The diagonal of (1 - T J)⁻¹: the share of a disturbance of each state that is left after about
/// the time T. Unlike J's own diagonal, that is not misled by quick exchange between two
/// compartments.
State shares_left(const PointJacobian &jacobian, const State &sizes,
                  const std::vector<unsigned int> &held) {
  constexpr double ten_seconds = 1e4;
  const unsigned int n = sizes.size();
  dealii::LAPACKFullMatrix<double> matrix(n);
  for (unsigned int i = 0; i < n; ++i)
    for (unsigned int j = 0; j < n; ++j)
      matrix(i, j) = (i == j ? 1 : 0) -
                     (contains(held, i) ? 0 : ten_seconds * jacobian(i, j) * sizes[j] / sizes[i]);
  matrix.invert();
  State shares;
  for (unsigned int i = 0; i < n; ++i)
    shares.push_back(contains(held, i) ? 0 : matrix(i, i));
  return shares;
}

/// Those that are slow on average over a beat and the rest after it. A conserved sum is held in its
/// own way.
std::vector<unsigned int> drifting_states(Medium medium, const PlaneWave &wave) {
  constexpr unsigned int n_phases = 12;
  const std::vector<State> states = wave.history.samples(n_phases);
  medium.hold({medium, wave.history.samples(PlaneWave::n_samples), wave.origin}, wave.coefficients);
  State sizes = wave.history.ranges();
  for (std::vector<unsigned int> held;;) {
    // In units of 1/T.
    State rates(sizes.size(), 0.);
    for (const State &state : states) {
      const State shares = shares_left({medium, wave.coefficients, state}, sizes, held);
      for (std::size_t i = 0; i < rates.size(); ++i)
        rates[i] += std::abs(1 / shares[i] - 1) / n_phases;
    }
    const auto slowest = std::min_element(rates.begin() + 1, rates.end());
    if (!(*slowest < 1))
      return held;
    held.push_back(slowest - rates.begin());
  }
}

} // namespace

PlaneWave find_wave_of_cell(ModelSettings &model, Context &context) {
  // Every rank does this for itself.
  Context alone(MPI_COMM_SELF);
  try {
    PlaneWave wave = one_beat(model, alone);
    if (!model.cell->chooses_held && !model.is_simulated)
      return wave;
    const std::vector<unsigned int> drifting = drifting_states(*model.medium, wave);
    wave.drifts = !drifting.empty();
    if (!wave.drifts || model.is_simulated)
      return wave;
    model.hold(drifting);
    context.progress("holding the states that drift over minutes: {}",
                     fmt::join(model.cell->held, ", "));
    return one_beat(model, alone);
  } catch (const NoResult &absence) {
    PlaneWave none{model.coefficients, {{0}, {model.cell->initial_state}}, 0, 1, 0, std::nullopt,
                   absence.what()};
    none.is_undecided = dynamic_cast<const Verdict *>(&absence) == nullptr;
    return none;
  }
}

} // namespace spirula
