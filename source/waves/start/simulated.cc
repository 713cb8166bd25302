#include "waves/start/simulated.h"

#include <spirula/base/errors.h>

#include "discretization/domains/disk.h"
#include "discretization/fitting/lengths.h"
#include "waves/motions/scene_wave.h"
#include "waves/sketches/sketches.h"
#include "waves/spirals/transfer.h"

namespace spirula {

namespace {

/// About its tip, in the frame of its last turn, with the user's chirality, and a far field.
Wave as_spiral(const Scene &scene, const FrontScales &scales, Problem &problem) {
  const Rotation turn = scene.path.turn();
  const Point tip = tip_in_window(scene);
  Wave wave = to_be_solved(scene, scales);
  wave = wave.on(wave.space, shifted(wave.sampler(), tip));
  wave.scalars.frame.velocity = wave.frame().velocity_at(tip);
  if (wave.sense * wave.omega() < 0)
    wave = mirror_image(wave, problem.settings.mesh);
  // No wave train need have the period of a rough turn.
  wave.set_far_speed(std::max(wave.excitation->speed, std::abs(turn.omega) * turn.radius));
  problem.update_far_field(wave);
  return wave;
}

} // namespace

std::optional<Wave> stationary_spiral_near(const Scene &scene, const FrontScales &scales,
                                           Problem &problem) {
  const Wave wave = as_spiral(scene, scales, problem);
  constexpr double minimal_tolerance = 0.05;
  constexpr unsigned int most_steps = 50;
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
  return seed ? solved_on_fitted_domain(*seed, problem) : std::nullopt;
}

Wave seed_by_simulation(RoughSimulation &simulation, Problem &problem) {
  // Each try at Newton's method waits for twice as many turns as the last. The first are too few to
  // tell a meander from a transient, whose distance from a circle falls by this factor at least.
  constexpr double first_turns = 2.5, most_turns = 10, slowest_decay = 0.8;
  bool meanders = false;
  for (double n_turns = first_turns; n_turns <= most_turns; n_turns *= 2) {
    const Reading reading = simulation.run_until(n_turns);
    const bool wanders = !reading.is_nearly_rigid && !simulation.is_in_pieces();
    if (wanders && n_turns == first_turns)
      continue;
    meanders = wanders && reading.growth > slowest_decay;
    if (simulation.scales.wave.scalars.excitability == 1)
      problem.has_seen_meander = meanders;
    if (const auto wave = stationary_spiral_near(simulation.scene, simulation.scales, problem))
      return *wave;
  }
  throw NoResult(fmt::format(
      "a spiral {} with omega near {:.3g}, but Newton's method found no rigid one from it{}",
      meanders ? "meandered" : "turned", 2 * pi / simulation.scene.period,
      meanders ? "; Task = meander may find its flower" : ""));
}

} // namespace spirula
