#include "waves/motions/hand_over.h"

#include "base/interruption.h"
#include "discretization/domains/box.h"
#include "waves/evolution/steady_rotation.h"
#include "waves/flowers/kick.h"
#include "waves/flowers/orbit_refinement.h"
#include "waves/motions/study.h"
#include "waves/start/cold_start.h"
#include "waves/start/simulated.h"

#include <numeric>

namespace spirula {

namespace {

Motion in_laboratory(const Wave &wave, const Scene &scene) {
  Motion motion = Motion::starting_at(wave);
  motion.shift = middle_of(scene);
  return motion;
}

/// With the smoothing and the conserved sums that a simulation does without.
Wave to_be_solved(const Scene &scene, const FrontScales &scales, const Problem &problem) {
  Wave wave = as_wave(scene, scales);
  wave.set_coefficients(problem.settings.model.coefficients);
  return wave;
}

Wave rigid_spiral_near(const Scene &scene, const FrontScales &scales, Problem &problem) {
  const Rotation turn = scene.path.turn();
  const Wave simulated = to_be_solved(scene, scales, problem);
  Motion motion = Motion::starting_at(
      simulated.on(simulated.space, shifted(simulated.sampler(), turn.centre - middle_of(scene))));
  motion.shift = turn.centre;
  Problem coarse = problem.coarsened();
  const std::optional<Wave> seed = stationary_spiral_near(motion, turn, coarse);
  if (!seed)
    throw NoResult("Newton's method did not converge from the simulation.");
  return start_from(seed, problem);
}

Reading by_newton(Reading reading, const Wave &rigid, Problem &problem) {
  problem.context->progress("handing over to Newton's method");
  const Estimated spiral = refine(rigid, Goal::omega(problem.settings), problem);
  const double period = spiral.wave.period();
  reading.kind = Reading::Kind::rigid;
  reading.period = {period, spiral.error.times(period / std::abs(spiral.wave.omega()))};
  if (const std::optional<Measured> &radius = spiral.core_radius)
    reading.extent = {2 * radius->value, radius->error.times(2)};
  return reading;
}

Reading by_shooting(Reading reading, const Kicked &start, Problem &problem) {
  problem.context->progress("handing over to shooting");
  const Meander meander =
      refine(orbit_by_simulation(start, /*may_be_unstable=*/false, problem, [](const Kicked &) {}),
             problem.settings.mesh);
  const double omega = std::abs(meander.orbit.omega());
  reading.kind = Reading::Kind::meander;
  reading.period = {2 * pi / omega, {2 * pi * meander.omega_error() / (omega * omega)}};
  reading.extent = {meander.is_resonant() ? no_value : 2 * meander.flower.farthest,
                    {2 * meander.distance_error}};
  return reading;
}

} // namespace

Point middle_of(const Scene &scene) {
  const Window &window = scene.sheet->forest().window;
  return (window.lower() + window.upper()) / 2;
}

Wave as_wave(const Scene &scene, const FrontScales &scales) {
  constexpr unsigned int n_nodes = SquareElement::n_nodes;
  const Sheet &sheet = *scene.sheet;
  const Point middle = middle_of(scene), corner(sheet.forest().window.upper() - middle);
  // The box's cells do not line up with the sheet's, so they are to be about as small.
  const auto is_too_large = [&](std::vector<Point> nodes) {
    for (Point &node : nodes)
      node += middle;
    const Matrix sizes = sheet.cell_sizes(nodes);
    std::vector<bool> flags;
    for (std::size_t first = 0; first < nodes.size(); first += n_nodes)
      flags.push_back(size_of_cell({&nodes[first], n_nodes}) >
                      std::sqrt(2.) *
                          *std::min_element(&sizes(first, 0), &sizes(first, 0) + n_nodes));
    return flags;
  };
  Wave wave = scales.wave;
  const unsigned int n_species = wave.medium->n_species();
  std::vector<unsigned int> species(n_species);
  std::iota(species.begin(), species.end(), 0);
  wave = wave.on(
      make_plane_space(wave.context, std::make_shared<Box>(-corner, corner, Anchor::core),
                       SquareElement::degree, n_species, is_too_large),
      shifted([&](const std::vector<Point> &points) { return sheet.sample(points, species); },
              middle));
  return scene.path.n_turns() > 1 ? comoving(in_laboratory(wave, scene), scene.path.turn()) : wave;
}

Wave first_rigid_spiral(const std::optional<Wave> &saved, Problem &problem) {
  const Settings &settings = problem.settings;
  if (!settings.model.cell || saved || settings.domain.hole > 0 || settings.model.arms > 1)
    return start_from(saved, problem);
  // This throws if there is not even a plane wave.
  problem.users_train();
  constexpr double rough_tolerance = 0.03;
  const FrontScales scales(problem);
  Study study(scales, {scales, std::nullopt, problem}, {}, rough_tolerance, {},
              [&](const StudyState &) { stop_if_requested(problem.context->communicator); });
  study.settle();
  std::string failure;
  try {
    if (study.result.turns())
      return rigid_spiral_near(*study.state.latest, scales, problem);
  } catch (const NoResult &cause) {
    failure = std::string(" ") + cause.what();
  }
  throw NoResult(fmt::format("No rigidly rotating spiral was found. A coarse simulation shows: "
                             "{}.{} Task = motion looks closer.",
                             in_words(study.result), failure));
}

Reading handed_over(const Reading &reading, const Scene &scene, const FrontScales &scales,
                    Problem &problem) {
  if (reading.turns() && !reading.is_nearly_rigid) {
    // The disk grows later, if the tolerance needs that.
    constexpr double share_of_margin = 0.6;
    const Point tip(scene.path.sightings.back().pose.shift - middle_of(scene));
    return by_shooting(reading,
                       from_simulation(to_be_solved(scene, scales, problem), tip,
                                       reading.period.value, share_of_margin * scene.margin,
                                       problem.settings.mesh),
                       problem);
  }
  // An eigenvalue tells a slight meander from a circle better than a mesh's path does.
  // The window holds no large core, but the cold start has its own way to one.
  const Wave rigid = reading.extent.value < scene.margin ? rigid_spiral_near(scene, scales, problem)
                                                         : cold_start(problem);
  return !scales.model.cell &&
                 RoughCheck(rigid, problem.settings.domain.closure(), {}, problem).is_stable ==
                     false
             ? by_shooting(reading, kicked(rigid, problem), problem)
             : by_newton(reading, rigid, problem);
}

} // namespace spirula
