#include "waves/start/simulated.h"

#include <spirula/base/errors.h>

#include "base/interruption.h"
#include "discretization/domains/disk.h"
#include "discretization/fitting/lengths.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/stationary.h"
#include "waves/evolution/simulation.h"
#include "waves/evolution/steady_rotation.h"
#include "waves/spirals/transfer.h"

namespace spirula {

namespace {

constexpr double most_simulated_turns = 16;

/// Unknowns times steps. By default that takes a minute or two.
double most_work_for(const MeshSettings &mesh) {
  constexpr double steps_with_most_unknowns = 2000;
  return steps_with_most_unknowns * std::max(mesh.max_unknowns, MeshSettings().max_unknowns);
}

/// With the user's chirality, and a far field.
Wave as_spiral(const Motion &motion, const Rotation &turn, Problem &problem) {
  Wave wave = comoving(motion, turn);
  if (wave.sense * wave.omega() < 0)
    wave = mirror_image(wave, problem.settings.mesh);
  // No wave train need have the period of a rough turn.
  wave.set_far_speed(std::max(wave.excitation->speed, std::abs(turn.omega) * turn.radius));
  problem.update_far_field(wave);
  return wave;
}

} // namespace

std::optional<Wave> stationary_spiral_near(const Motion &motion, const Rotation &turn,
                                           Problem &problem) {
  const Wave wave = as_spiral(motion, turn, problem);
  constexpr double minimal_tolerance = 0.05;
  constexpr unsigned int most_steps = 50;
  if (!find_core(wave))
    return std::nullopt;
  const Lengths lengths(wave);
  const auto disk =
      std::make_shared<Disk>(std::min(lengths.core + lengths.range_of_influence(minimal_tolerance),
                                      lengths.core + wave.domain().reach()),
                             Anchor::core);
  // The fronts have yet to move a little.
  MeshCriteria criteria =
      criteria_for(wave, *disk, Problem::rough_degree, problem.coarsened().settings.mesh);
  criteria.dilation = 1.5;
  Wave guess = moved_to(wave, disk, {}, criteria);
  guess.boundary = problem.boundary_on(*disk);
  problem.context->progress("  omega is near {:.4g}: solving on the {}, with {} unknowns",
                            guess.omega(), disk->describe(), guess.space->n_unknowns());
  const std::optional<Wave> seed = relaxed_to_spiral(guess, problem, most_steps);
  return seed ? solved_on(*seed, problem.domain_for(*seed), {}, problem) : std::nullopt;
}

namespace {

Wave on_first_mesh(const Sketch &sketch, const Problem &rough) {
  const DomainPointer disk = domain_about(Anchor::core, sketch.wave.sense, rough.settings.domain);
  Wave start = sketch.on(disk, Evolution::criteria_for(sketch.wave, *disk, rough.settings.mesh));
  start.scalars.frame = {};
  start.boundary = rough.boundary_on(*disk);
  return start;
}

/// Throws NoResult if the tip cannot complete so many turns.
void run_until(const double n_turns, Simulation &simulation, const double most_work) {
  // A tip may take a pulse's time to form. In a turn it can run round a core of several disks.
  constexpr double pulses_to_form = 3, longest_run_in_radii = 40;
  const Wave start = simulation.motion().now;
  const double duration = start.excitation->duration,
               crossing = start.domain().reach() / start.excitation->speed;
  const double latest = simulation.time() + longest_run_in_radii * std::max(crossing, duration);
  Activity activity(start.context->screen, "simulating");
  while (simulation.path.n_turns() < n_turns) {
    const double time = simulation.time(), done = simulation.path.n_turns();
    activity.reach(fmt::format("t = {:.4g}, after {:.1f} turns", time, done));
    if (simulation.time_without_tip() > pulses_to_form * duration + 2 * crossing)
      throw NoResult(
          simulation.path.sightings.empty()
              ? "no tip formed"
              : fmt::format("the spiral died out or left the disk after {:.1f} turns", done));
    if (time > latest)
      throw NoResult("the tip ran on, or stood still, without turning round");
    // Early on, the pace shows whether there is time for even two pulses.
    constexpr double least_share = 0.02;
    if (simulation.work > most_work * std::clamp(time / (2 * duration), least_share, 1.))
      throw NoResult(fmt::format("the simulation was given up as too long at t = {:.4g}, after "
                                 "{:.1f} turns; a higher Mesh/Most unknowns allows it more",
                                 time, done));
    simulation.run_for(simulation.tracking_interval());
  }
}

/// As nearly as a coarse mesh allows.
bool is_circle(const Rotation &turn, const Scales &scales) {
  constexpr double share_of_radius = 0.15, lengths = 0.25;
  return turn.misfit < share_of_radius * turn.radius + lengths * scales.length;
}

/// Whether the last turns were no circles, and came no closer to being ones.
bool meanders(const TipPath &path, const Scales &scales) {
  // The first turn is the start's. A petal may take two.
  constexpr double least_turns = 5, slowest_decay = 0.8;
  const auto misfit_before = [&](const double ago) {
    return std::max(path.turn(ago).misfit, path.turn(ago + 1).misfit);
  };
  return path.n_turns() >= least_turns && !is_circle(path.turn(), scales) &&
         misfit_before(0) > slowest_decay * misfit_before(2);
}

} // namespace

SimulationSize::SimulationSize(const WaveTrain &train) {
  // That is more than a small core's wavelength, and holds the front and the back of a long pulse.
  constexpr double decay_lengths = 30, share_of_width = 0.6, share_of_phase_wave = 0.5;
  // Two nodes across a front, and one in the length over which its foot decays.
  constexpr double cell_in_lengths = 16, cell_in_decay_lengths = 3;
  const Excitation &excitation = *train.wave().excitation;
  radius = excitation.is_phase_wave
               ? share_of_phase_wave * train.wavelength()
               : std::max(decay_lengths * train.decay_length(), share_of_width * train.width());
  cell = cell_in_lengths * excitation.scales.length;
  cell = excitation.is_phase_wave ? cell / 3
                                  : std::min(cell, cell_in_decay_lengths * train.decay_length());
  // In a weak medium, a small error in a front's speed blocks it or makes its end retract.
  if (is_weak(train))
    cell /= 2;

  // Cells come in factors of two, so the radius and the cell meet half way.
  constexpr double coarse_cell_in_radii = 0.5;
  const double levels = std::log2(coarse_cell_in_radii * radius / cell);
  const double stretch = std::exp2((std::round(levels) - levels) / 2);
  radius *= stretch;
  cell /= stretch;
}

Problem rough_simulation(const DomainSettings &users_domain, const SimulationSize &size,
                         Problem problem) {
  // A disk's cells of one level differ by less than this.
  constexpr double spread = 1.25;
  MeshSettings mesh;
  mesh.tolerance = MeshSettings::travel_tolerance;
  mesh.max_unknowns = problem.settings.mesh.max_unknowns;
  mesh.small_cell = spread * size.cell;
  problem.settings.mesh = mesh;
  problem.settings.boundary.activator = ActivatorCondition::neumann;
  problem.settings.domain = users_domain.plain_disk(size.radius);
  return problem;
}

Wave seed_by_simulation(const Sketch &sketch, const Problem &rough, Problem &problem) {
  constexpr double turns_between_looks = 0.25, late_share_of_work = 0.4;
  const double most_work = most_work_for(rough.settings.mesh);
  Simulation simulation(on_first_mesh(sketch, rough), rough, /*adapts_mesh=*/true);

  // Each try at Newton's method waits for twice as many turns as the last.
  double earliest = 0;
  for (double n_turns = 1 + turns_between_looks; n_turns <= most_simulated_turns;
       n_turns += turns_between_looks) {
    run_until(n_turns, simulation, most_work);
    const Rotation turn = simulation.path.turn();
    if (n_turns == std::floor(n_turns))
      problem.context->progress("  turn {}: omega = {:.4g}, radius {:.3g}, misfit {:.2g}", n_turns,
                                turn.omega, turn.radius, turn.misfit);

    // Further tips come and go next to the first, but not for a whole turn.
    const bool is_broken = simulation.time_in_pieces() * std::abs(turn.omega) > 2 * pi;
    const bool is_flower = meanders(simulation.path, sketch.wave.scales());
    const bool is_late =
        simulation.work > late_share_of_work * most_work || 2 * n_turns >= most_simulated_turns;
    if (!is_broken &&
        (n_turns < earliest || !(is_circle(turn, sketch.wave.scales()) || is_flower || is_late)))
      continue;
    earliest = 2 * n_turns;
    problem.has_seen_meander = is_flower && !is_broken;
    if (const auto wave = stationary_spiral_near(simulation.motion(), turn, problem))
      return *wave;
    if (is_broken)
      throw NoResult(fmt::format("the spiral broke up within {} turns", n_turns));
    if (is_flower)
      throw NoResult(
          fmt::format("the spiral meandered, with omega near {:.3g}, and Newton's "
                      "method found no rigid one from it, but Task = meander may find its flower",
                      std::abs(turn.omega)));
  }
  throw NoResult(fmt::format(
      "a spiral turned with omega near {:.3g}, but Newton's method found no rigid one from it",
      std::abs(simulation.path.turn().omega)));
}

} // namespace spirula
