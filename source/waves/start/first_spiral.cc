#include "waves/start/first_spiral.h"

#include "base/outcome.h"
#include "discretization/domains/disk.h"
#include "waves/sketches/sketches.h"
#include "waves/spirals/transfer.h"
#include "waves/start/finger.h"
#include "waves/start/pinned.h"
#include "waves/start/simulated.h"
#include "waves/trains/solitary_pulse.h"

#include <fmt/format.h>

namespace spirula {

namespace {

/// With the activator so many times as fast as where its waves end, most models' cores are small,
/// and do not yet meander widely.
constexpr double clear_of_end = 3;

std::optional<Wave> relaxed_on_small_disk(const Sketch &sketch, Problem &problem) {
  // The disk holds the core and most of a coil. More coils would take long to settle.
  constexpr double radius_in_wavelengths = 0.65;
  // Two nodes across a front, which is enough for a start.
  constexpr double cell_size = 12;
  // Beyond these, the second way is the quicker one.
  constexpr double most_unknowns = 3e4;
  constexpr unsigned int most_steps = 45;
  const Wave &wave = sketch.wave;
  const auto disk =
      std::make_shared<Disk>(radius_in_wavelengths * 2 * pi * wave.involute_offset, Anchor::core);
  const double nodes_across =
      Problem::rough_degree * disk->reach() / (cell_size * wave.scales().length);
  if (pi * nodes_across * nodes_across * wave.medium->n_species() > most_unknowns)
    throw NoResult("it was left out as too large");

  problem.context->progress("relaxing a spiral from an Archimedean sketch");
  const auto seed = relaxed_to_spiral(on_uniform_mesh(sketch, disk, cell_size, problem.settings),
                                      problem, wave.arms * most_steps);
  return seed ? solved_on_fitted_domain(*seed, problem) : std::nullopt;
}

Wave by_relaxation(const WaveTrain &train, Problem &problem) {
  const bool has_one_arm = problem.settings.model.arms == 1;
  const bool takes_finger = has_one_arm && is_weak(train);
  // Long steps would find any of its spirals, and a simulation finds a stable one.
  if (has_one_arm && train.wave().excitation->excited && !takes_finger)
    throw NoResult("it was left out, as the medium is bistable");
  const std::optional<Wave> seed =
      takes_finger ? seed_large_core(problem)
                   : relaxed_on_small_disk(sketch_spiral(train, problem.settings), problem);
  return seed ? *seed : throw NoResult("it did not settle");
}

Wave by_simulation(const WaveTrain &train, Problem &problem) {
  problem.context->progress("simulating a wound wave");
  RoughSimulation simulation(problem, train.wave().scalars);
  return seed_by_simulation(simulation, problem);
}

/// One whose spiral has a small core, and a front that a coarse mesh resolves. Nothing if the
/// activator's speed is not what makes a spiral hard to find.
std::optional<WaveTrain> in_easier_medium(WaveTrain train) {
  // Karma's waves outlive an activator that is 50 times slower. Some oscillators' outlive any.
  constexpr double most_slowing = 300;
  // In a medium that is nearer, the start would only fail again.
  constexpr double least_change = 1.5;
  const Excitation &excitation = *train.wave().excitation;
  if (excitation.is_phase_wave)
    return std::nullopt;
  // An oscillator's long trains never end, as its spiral's do.
  const std::optional<TrainsEnd> end =
      end_within(most_slowing, excitation.period > 0 ? shortened_for_spiral(train) : train);
  if (!end)
    return std::nullopt;
  Coefficients coefficients = train.wave().scalars;
  const double change = clear_of_end * end->excitability / coefficients.excitability;
  coefficients.excitability *=
      change < 1 ? std::min(change, 1 / least_change) : std::max(change, least_change);
  std::ignore = train.set_coefficients(coefficients);
  train.wave().context->progress("making the activator {:.3g} times as fast",
                                 train.wave().scalars.excitability);
  return train;
}

/// A spiral cuts such a pulse far shorter than any train does, so a sketch is slow to settle. It
/// often meanders too widely for a simulation to pass near the rigid one. A slower activator must
/// be able to mend that.
bool is_long(const WaveTrain &train) {
  constexpr double least_number = 0.03;
  return train.wave().excitation->period == 0 && train.hakim_karma_number() < least_number &&
         !end_within(clear_of_end, train);
}

} // namespace

Wave first_spiral(const WaveTrain &users_train, Problem &problem,
                  const std::function<Wave(const Wave &)> &continue_to_user) {
  const bool has_one_arm = problem.settings.model.arms == 1;
  // Several arms have no one tip for a simulation to follow.
  const auto second_way = has_one_arm
                              ? std::pair("simulated", &by_simulation)
                              : std::pair("round a hole that shrinks", &seed_by_closing_hole);
  const Problem at_start = problem;
  std::vector<std::string> account;
  const bool eases_first = has_one_arm && is_long(users_train);
  for (const bool is_eased : {eases_first, !eases_first}) {
    // A weak medium's own spiral is too wide to be caught by a spot, or to fit on a disk.
    if (!is_eased && problem.settings.domain.is_centred && is_weak(users_train))
      continue;
    const std::optional<WaveTrain> train = is_eased ? in_easier_medium(users_train) : users_train;
    for (const auto &[name, way] : {std::pair("relaxed", &by_relaxation), second_way}) {
      const auto note = [&, how = name](const std::string &seen) {
        problem.context->progress("  {}", seen);
        account.push_back(fmt::format("From a sketch{}, {}: {}",
                                      is_eased ? " in an easier medium" : "", how,
                                      with_full_stop(seen)));
      };
      std::optional<Wave> seed;
      try {
        problem.adopt_train(at_start);
        seed = train ? std::optional(way(*train, problem)) : std::nullopt;
      } catch (const NoResult &failure) {
        note(failure.what());
      }
      try {
        if (seed)
          return continue_to_user(*seed);
      } catch (const MediumNotReached &failure) {
        note(failure.what());
        // Another spiral in the easier medium would only lead onto the same branch.
        if (is_eased)
          break;
      }
    }
  }
  throw NoResult(fmt::format(
      "No rigidly rotating spiral was found, though a plane wave travels. {} Watch the medium with "
      "Task = motion or evolve, give Model/Initial fields, or solve at constants nearby and come "
      "here with Task = continuation. If the Solver subsection was changed, try its defaults.",
      fmt::join(account, " ")));
}

} // namespace spirula
