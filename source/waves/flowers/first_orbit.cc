#include "waves/flowers/first_orbit.h"

#include <spirula/base/errors.h>

#include "base/interruption.h"
#include "discretization/frozen/core.h"
#include "waves/evolution/evolution.h"
#include "waves/evolution/tip_path.h"
#include "waves/flowers/floquet.h"
#include "waves/flowers/shooting.h"

namespace spirula {

namespace {

constexpr unsigned int looks_in_turn = 40, most_turns = 120;
/// For the time steps of the first level.
constexpr double step_tolerance = 1e-3;

/// Simulates on the mesh that shooting will use, and watches turn by turn for the spiral's end.
class Turns {
public:
  Turns(const Kicked &start, Problem &problem) : start(start) {
    EvolveSettings settings;
    settings.freezing = Freezing::follow;
    settings.adapts_mesh = false;
    evolution = Evolution::of(Motion::starting_at(start.wave), settings, problem);
  }

  double time() const { return evolution->time(); }
  const Wave &wave() const { return evolution->motion().now; }

  void run_for_one() {
    // A count costs as much as a step. The rim has tips of its own.
    constexpr unsigned int looks_between_counts = 4;
    constexpr double inner_share = 0.8;
    const double begin = time();
    const std::size_t n_sightings = path.sightings.size();
    n_steps = 0;
    bool has_had_pieces = false;
    for (unsigned int look = 1; look <= looks_in_turn; ++look) {
      run_for(start.turn_time / looks_in_turn);
      if (look % looks_between_counts != 0)
        continue;
      if (count_tips(wave(), inner_share * wave().domain().reach()) <= 2)
        last_whole = time();
      else
        has_had_pieces = true;
    }
    turns_with_pieces += has_had_pieces ? 1 : 0;

    const bool has_no_tip = path.sightings.size() == n_sightings;
    if (has_no_tip && !words_on_breaking().empty())
      throw NoResult(fmt::format("{}By t = {:.4g}, none of the pieces was left on the {}.",
                                 words_on_breaking(), begin, wave().domain().describe()));
    if (has_no_tip)
      throw NoResult(fmt::format(
          "The spiral died out in a simulation: it had no tip from t = {:.4g} to {:.4g}.", begin,
          time()));
    // Further tips come and go next to the first, but not for two whole turns.
    if (time() - last_whole > 2 * start.turn_time)
      throw NoResult(fmt::format("The spiral breaks up: in a simulation there were three tips or "
                                 "more from t = {:.4g} to {:.4g}, and {} at the end, on the {}.",
                                 time() - 2 * start.turn_time, time(),
                                 count_tips(wave(), wave().geometry().reach()),
                                 wave().domain().describe()));
  }

  /// For a simulation that has come to no orbit. Empty unless new tips were a habit.
  std::string words_on_breaking() const {
    constexpr unsigned int least_turns = 3;
    return turns_with_pieces < least_turns
               ? ""
               : fmt::format("The wave breaks up: there were three tips or more in {} turns. ",
                             turns_with_pieces);
  }

  /// On a disk about the next petal.
  Orbit guess_from(const Return &found, const MeshSettings &mesh) {
    const Motion &now = evolution->motion();
    const RigidMotion to_laboratory{0, now.shift};
    const Orbit orbit{now.now, found.period, to_laboratory.inverse() * found.motion * to_laboratory,
                      start.turn_time / n_steps, start.margin};
    const auto [middle, excursion] = path.extent(found.period);
    return orbit.on(
        tiled_space(now.now, excursion + start.margin, orbit.disk().tile, orbit.degree(), mesh),
        now.from_laboratory(found.motion(middle)));
  }

  TipPath path;

private:
  void run_for(const double interval) {
    for (const double end = time() + interval; time() < end; ++n_steps)
      evolution->advance(end);
    stop_if_requested(start.wave.context->communicator);
    if (const std::optional<Point> &tip = evolution->tip())
      path.look_at(evolution->motion(), *tip);
  }

  const Kicked &start;
  std::unique_ptr<Evolution> evolution;
  /// Those of the last turn.
  unsigned int n_steps = 0;
  unsigned int turns_with_pieces = 0;
  /// When the tips were last counted to be few.
  double last_whole = 0;
};

} // namespace

Orbit orbit_by_simulation(const Kicked &start, const bool may_be_unstable, const Problem &problem,
                          const std::function<void(const Kicked &)> &save) {
  // A mesh's noise alone changes a rigid spiral's shape by less than this.
  constexpr double least_variation = 3e-3;
  constexpr double rough_tolerance = 1e-4, rough_residual = 0.02;
  constexpr unsigned int turns_between_lines = 10;
  Context &context = *start.wave.context;
  Activity activity(context.screen, "simulating");
  Problem rough = problem;
  rough.settings.mesh.tolerance = step_tolerance;
  Turns turns(start, rough);
  bool has_unstable_orbit = false;
  std::string attempt = "No return was close enough to start an iteration";
  double least_mismatch = 1;
  // Each try waits for half as many turns again as the last.
  for (unsigned int turn = 1, earliest = 3; turn <= most_turns; ++turn) {
    activity.reach(fmt::format("turn {}", turn));
    turns.run_for_one();
    if (turn % turns_between_lines == 0)
      save({turns.wave(), start.turn_time, start.margin});
    const double variation = turns.path.variation(2 * looks_in_turn);
    const std::optional<Return> found = turns.path.latest_return();
    if (variation < least_variation && 2 * turn > most_turns)
      throw NoResult(fmt::format("In a simulation to t = {:.4g}, the spiral came to rotate "
                                 "rigidly: its shape changed by {:.1e} in two turns.",
                                 turns.time(), variation));
    if (found && 2 * turn > most_turns)
      least_mismatch = std::min(least_mismatch, found->mismatch);
    if (turn < earliest || !found || !found->is_good())
      continue;
    earliest = turn + (turn + 1) / 2;
    context.progress("after {} turns, the shape returns within {:.1f}% in the time {:.5g}", turn,
                     100 * found->mismatch, found->period);
    try {
      Orbit orbit = shoot(turns.guess_from(*found, problem.settings.mesh), rough_tolerance).orbit;
      const double multiplier =
          may_be_unstable ? 0 : std::abs(leading_multipliers(orbit, rough_residual)[0].value);
      if (multiplier < 1)
        return orbit;
      attempt = fmt::format("An orbit with the period {:.4g} exists, but is unstable, with a "
                            "multiplier of size {:.3g}",
                            orbit.period, multiplier);
      has_unstable_orbit = true;
      context.progress("  {}", attempt);
    } catch (const NoResult &failure) {
      context.progress("  {}", failure.what());
      attempt = has_unstable_orbit
                    ? attempt
                    : fmt::format("At the last try to close an orbit, {}", failure.what());
    }
  }
  const std::string extent =
      fmt::format("a simulation of {} turns, to t = {:.4g}", most_turns, turns.time());
  if (least_mismatch < Return::good_mismatch)
    throw NoResult(fmt::format("No stable orbit was found, though the shape returns to within "
                               "{:.2g}% of its variation in {}. {}.",
                               100 * least_mismatch, extent, attempt));
  throw NoResult(fmt::format("{}The motion is not periodic, as far as {}, shows. In its second "
                             "half, no return of the shape "
                             "within six turns came closer than {:.0f}% of its variation. {}.",
                             turns.words_on_breaking(), extent, std::floor(100 * least_mismatch),
                             attempt));
}

} // namespace spirula
