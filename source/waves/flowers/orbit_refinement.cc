#include "waves/flowers/orbit_refinement.h"

#include <spirula/base/errors.h>

#include "base/outcome.h"
#include "numerics/refinement/refinement.h"

namespace spirula {

namespace {

/// The share of the tolerance that the iteration may take.
constexpr double iteration_share = 0.1;

/// A multiplier m near 1 hides an error that is 1/|1 - m| times what a period shows of it.
double gap_to_one(const std::vector<Multiplier> &multipliers) {
  // The iteration's own estimate allows for this much.
  constexpr double harmless = 0.3, least = 1e-3;
  double gap = 1;
  for (const Multiplier &multiplier : multipliers)
    gap = std::min(gap, std::abs(1. - multiplier.value) / harmless);
  return std::max(gap, least);
}

Shot closed(const Orbit &guess, const double gap, const MeshSettings &mesh) {
  try {
    Shot shot = shoot(guess, gap * std::min(iteration_share * mesh.tolerance, path_tolerance));
    shot.error /= gap;
    const Orbit &orbit = shot.orbit;
    orbit.wave.context->progress("{:>7} unknowns: T = {:.9g}, nu = {:.8f} with degree {} on the {}",
                                 orbit.wave.space->n_unknowns(), orbit.period,
                                 orbit.flower_frequency(), orbit.degree(), orbit.disk().describe());
    return shot;
  } catch (const NoResult &failure) {
    throw NoResult(
        fmt::format("An orbit with a period near {:.4g} could not be closed with {} unknowns: {} "
                    "Try a larger Mesh/Tolerance, or a smaller Mesh/Resolution.",
                    guess.period, guess.wave.space->n_unknowns(), with_full_stop(failure.what())));
  }
}

Orbit on_larger_disk(const Orbit &orbit, const MeshSettings &mesh) {
  constexpr double growth = 1.3;
  Orbit larger = orbit.on(tiled_space(orbit.wave, orbit.disk().radius + (growth - 1) * orbit.margin,
                                      orbit.disk().tile, orbit.degree(), mesh));
  larger.margin *= growth;
  return larger;
}

Orbit on_next_level(const Orbit &orbit, const MeshSettings &mesh) {
  // That leaves a third of the steps' error. Beyond this degree, smaller tiles are cheaper.
  constexpr double shortening = 0.76;
  constexpr unsigned int highest_degree = 8;
  const unsigned int degree = orbit.degree();
  const bool splits = degree >= highest_degree;
  Orbit next =
      orbit.on(tiled_space(orbit.wave, orbit.disk().radius, orbit.disk().tile / (splits ? 2 : 1),
                           splits ? degree - 2 : degree + 1, mesh));
  next.time_step *= shortening;
  next.wave.scalars.smoothing /= 2;
  return next;
}

std::vector<Multiplier> with_mesh_errors(std::vector<Multiplier> fine,
                                         const std::vector<Multiplier> &coarse) {
  for (Multiplier &multiplier : fine) {
    double nearest = std::abs(multiplier.value);
    for (const Multiplier &other : coarse)
      nearest = std::min(nearest, std::abs(other.value - multiplier.value));
    multiplier.error += nearest;
  }
  return fine;
}

/// On the cheaper of two levels, if they are good enough there.
std::vector<Multiplier> of_symmetries(const Orbit &coarser, const Orbit &finest) {
  constexpr double good = 5e-4;
  const std::vector<Multiplier> multipliers = symmetry_multipliers(coarser);
  const bool are_good = std::all_of(multipliers.begin(), multipliers.end(),
                                    [](const Multiplier &one) { return one.error < good; });
  return are_good ? multipliers : symmetry_multipliers(finest);
}

/// Each error is the change that a larger disk or the next level makes.
class Levels : public Approximation {
public:
  Levels(const Orbit &rough, const MeshSettings &mesh)
      : of_rough(leading_multipliers(rough)), mesh(mesh), gap(gap_to_one(of_rough)),
        coarser(closed(rough, gap, mesh)), finer(coarser), first(coarser.orbit), second(first) {}

  ErrorBar solve_and_estimate() override {
    if (level == 0) {
      finer = closed(on_larger_disk(coarser.orbit, mesh), gap, mesh);
      error.boundary = distance_between(coarser.orbit, finer.orbit);
      return error;
    }
    finer = closed(on_next_level(coarser.orbit, mesh), gap, mesh);
    if (level == 1)
      second = finer.orbit;
    // No level gains more than this, so a smaller change is chance.
    constexpr double largest_gain = 30;
    const double change = distance_between(finer.orbit, coarser.orbit);
    error.mesh = std::max(change, std::exchange(last_change, change) / largest_gain);
    error.iteration = finer.error + coarser.error + error_on_larger_disk;
    return error;
  }

  double allowed_error() const override { return mesh.tolerance; }
  bool is_resolved() const override { return level > 0; }

  bool enlarge_domain() override {
    constexpr unsigned int most_disks = 5;
    if (++n_disks == most_disks)
      throw NoResult(
          fmt::format("The boundary still affects the period on the {}. Loosen Mesh/Tolerance.",
                      finer.orbit.disk().describe()));
    coarser = finer;
    first = coarser.orbit;
    return true;
  }

  bool refine_mesh() override {
    if (level++ > 0) {
      coarser = finer;
      return true;
    }
    error_on_larger_disk = finer.error;
    return true;
  }

  std::vector<Multiplier> multipliers() const {
    // A slow mode has moved on since the rough orbit.
    std::vector<Multiplier> all = with_mesh_errors(leading_multipliers(second),
                                                   gap < 1 ? leading_multipliers(first) : of_rough);
    for (const Multiplier &multiplier : of_symmetries(coarser.orbit, finer.orbit))
      all.push_back(multiplier);
    return all;
  }

  Meander meander(const Multipliers choice) const {
    const Orbit &orbit = finer.orbit;
    const Flower flower(orbit), other(coarser.orbit);
    // The flower's size goes with 1/ν.
    const double frequency = std::abs(orbit.flower_frequency()),
                 size = flower.drift_speed / frequency;
    const double common =
        error.total() * (size * 2 * pi / (frequency * orbit.period) + flower.excursion);
    const double spread = std::max(std::abs(flower.nearest - other.nearest),
                                   std::abs(flower.farthest - other.farthest));
    return {first,
            orbit,
            flower,
            choice == Multipliers::wanted ? multipliers() : std::vector<Multiplier>(),
            error.total(),
            spread + common,
            std::abs(flower.drift_speed - other.drift_speed) +
                error.total() * 2 * pi * flower.excursion / orbit.period};
  }

private:
  const std::vector<Multiplier> of_rough;
  const MeshSettings &mesh;
  const double gap;
  Shot coarser, finer;
  /// On the first two levels.
  Orbit first, second;
  ErrorBar error;
  double last_change = 0, error_on_larger_disk = 0;
  unsigned int level = 0, n_disks = 0;
};

} // namespace

std::optional<bool> Meander::is_stable() const {
  if (leading().all_decay)
    return true;
  const double excess = std::abs(leading().value) - 1;
  return std::abs(excess) > leading().error ? std::optional(excess < 0) : std::nullopt;
}

Orbit refitted(const Orbit &orbit, const unsigned int degree, const MeshSettings &mesh) {
  const Flower flower(orbit);
  return orbit.on(tiled_space(orbit.wave, flower.excursion + orbit.margin,
                              tile_for(orbit.wave, mesh), degree, mesh),
                  flower.middle);
}

Meander refine(const Orbit &rough, const MeshSettings &mesh, const Multipliers choice) {
  Levels levels(rough, mesh);
  // The first cycle is the boundary's.
  if (converge(levels, mesh.max_cycles + 1))
    return levels.meander(choice);
  throw NoResult(fmt::format(
      "Mesh/Tolerance was not met in Mesh/Most cycles = {}. Loosen the one, or raise the other.",
      mesh.max_cycles));
}

} // namespace spirula
