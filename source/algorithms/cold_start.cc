#include <spirula/algorithms/branch.h>
#include <spirula/algorithms/cold_start.h>
#include <spirula/algorithms/critical_point.h>
#include <spirula/algorithms/domain.h>
#include <spirula/algorithms/initial_fields.h>
#include <spirula/algorithms/meshing.h>
#include <spirula/base/progress.h>
#include <spirula/geometry/disk.h>

namespace spirula {

namespace {

using Shape = DomainSettings::Shape;

/// The settings under which to travel to the user's medium. Disks that fit the wave and arms that
/// follow it are easier to move in than the user's domain. An arm with a wall stands in for a box.
Settings for_travel(const Settings &settings) {
  Settings travel = settings;
  const DomainSettings &domain = settings.domain;
  travel.domain = DomainSettings();
  travel.boundary = BoundaryConditions();
  travel.domain.arm_length = domain.wall_distance().value_or(0);
  if (domain.shape != Shape::automatic)
    travel.mesh.tolerance = 0.1;
  return travel;
}

std::optional<Wave> from_small_core(Study &study, const std::optional<double> weakness) {
  WaveTrain train = study.train();
  if (weakness)
    tune_weakness(train, Scalar::excitability(), *weakness);
  progress("relaxing a spiral from an Archimedean sketch{}",
           weakness ? fmt::format(", with the activator {:.3g} times as fast",
                                  train.wave().scalars.excitability)
                    : "");
  const std::optional<Wave> seed = seed_spiral(train, study);
  return seed ? solved_on(*seed, geometry_for(*seed, study.settings), {}, study) : std::nullopt;
}

Wave from_formulas(const DomainSettings &domain, Study &study) {
  progress("evolving Model/Initial fields");
  std::optional<Wave> wave = seed_from_formulas(domain, study);
  if (wave)
    wave = solved_on(*wave, geometry_for(*wave, study.settings), {}, study);
  if (!wave)
    throw NoResult("Model/Initial fields do not lead to a rigidly rotating spiral near the origin. "
                   "Watch them with Task = evolve, or leave them empty.");
  return *wave;
}

std::optional<Wave> from_finger(Study &study) {
  progress("relaxing a finger from half a pulse");
  const Scalar free = Scalar::excitability();
  std::optional<Wave> wave = straight_finger(free, study.settings.domain.wall_distance(), study);
  if (!wave || !study.settings.domain.is_plane())
    return wave;

  // In the plane, the branch never reaches ω = 0. Bend the finger onto it.
  const double speed = wave->frame().velocity[0];
  const double unit = wave->diffusion(0) / std::abs(speed);
  for (const double radius : {1000 * unit, 400 * unit})
    if (!study.solve(*wave, Closure().exchanging(free, *wave, Scalar::omega(), speed / radius))
             .converged)
      return std::nullopt;
  return solved_on(*wave, geometry_for(*wave, study.settings),
                   Closure().exchanging(free, *wave, Scalar::omega(), wave->omega()), study);
}

Wave in_users_medium(Wave wave, Study &study) {
  const Tuning &tuning = study.settings.model.tuning;
  const auto travel = [&](const Scalar &parameter, const double target) {
    Branch branch(wave, parameter, target - wave.scalars[parameter] > 0 ? 1 : -1, study);
    branch.go_to(target);
    wave = branch.wave();
  };
  for (unsigned int k = 0; k < tuning.constants.size(); ++k)
    travel(Scalar::constant(k), tuning.constants[k]);
  try {
    travel(Scalar::excitability(), 1);
  } catch (const NoSpiral &end) {
    throw NoSpiral(
        fmt::format("No spiral exists in this medium: it is too weakly excitable, so a "
                    "broken wave retracts and does not curl up. The activator would have "
                    "to be {:.6g} times as fast. Task = critical finds the boundary.",
                    end.critical_value),
        end.critical_value);
  }
  return wave;
}

/// Fronts drift off the involutes along which they are continued, so a disk grows in stages.
Wave grown_towards(Wave wave, const Geometry &geometry, Study &study) {
  if (wave.geometry().anchor != Anchor::core || geometry.anchor != Anchor::core)
    return wave;
  require_at_most(0.5 * wave.space->n_unknowns() *
                      std::pow(geometry.reach() / wave.geometry().reach(), 2),
                  study.settings.mesh.max_unknowns);
  while (geometry.reach() > 1.8 * wave.geometry().reach()) {
    const auto larger = solved_on(
        wave, std::make_shared<Disk>(1.7 * wave.geometry().reach(), Anchor::core), {}, study);
    if (!larger)
      break;
    wave = *larger;
  }
  return wave;
}

/// A wave in the user's medium, or in one that differs from it in excitability alone.
Wave first_seed(Study &study) {
  const WaveTrain train = study.users_train();
  const double weakness = train.weakness();
  progress("plane wave: speed {:.4g}, width {:.4g}", train.speed(), train.width());

  std::vector<std::function<std::optional<Wave>()>> seeds;
  if (weakness > finger_weakness && train.wave().excitation->recovery_rate > 0)
    seeds.emplace_back([&] { return from_finger(study); });
  if ((weakness > 0.03 && weakness < 0.24) || train.wave().excitation->recovery_rate == 0)
    seeds.emplace_back([&] { return from_small_core(study, std::nullopt); });
  for (const double easier : {0.14, 0.09, 0.2, 0.05})
    seeds.emplace_back([&study, easier] { return from_small_core(study, easier); });
  for (const auto &seed : seeds)
    if (const std::optional<Wave> wave = seed())
      return *wave;
  throw NoResult("No rigidly rotating spiral was found from any first guess. Solve at constants "
                 "nearby where one exists, and come here with Task = continuation. If the Solver "
                 "subsection was changed, try its defaults.");
}

} // namespace

Wave in_users_domain(const Wave &wave, Study &study) {
  const Settings &settings = study.settings;
  const auto geometry = geometry_for(wave, settings);
  if (settings.domain.shape == Shape::automatic &&
      is_adequate(wave.geometry(), *geometry, settings.domain)) {
    Wave same = wave;
    same.boundary = conditions_on(*geometry, settings);
    return same;
  }
  progress("moving to the {}", geometry->describe());
  if (const auto moved = solved_on(grown_towards(wave, *geometry, study), geometry,
                                   settings.domain.closure(), study))
    return *moved;
  throw NoResult(fmt::format("A spiral exists, but none was found on the {}. Try a larger domain, "
                             "another Boundary/Activator, or Domain/Shape = auto.",
                             geometry->describe()));
}

Wave cold_start(Study &study) {
  Study travel(for_travel(study.settings));
  const Wave seed = study.settings.model.initial_fields
                        ? from_formulas(study.settings.domain, travel)
                        : first_seed(travel);
  // Only in the box itself can a finger be followed far into retraction.
  if (study.settings.domain.shape == Shape::box && seed.geometry().kind == Geometry::Kind::arm &&
      seed.scalars.excitability > 1)
    return in_users_medium(in_users_domain(seed, study), study);
  const Wave wave = in_users_medium(seed, travel);
  study.adopt_train(travel);
  return in_users_domain(wave, study);
}

Wave warm_start(const Wave &saved, Study &study) {
  Study travel(for_travel(study.settings));
  if (saved.sense * saved.omega() <= 1e-14 &&
      (travel.settings.domain.is_plane() || saved.frame().velocity.norm() == 0)) {
    progress(
        "the saved wave does not turn as a spiral does, so it is no help: starting from nothing");
    return cold_start(study);
  }
  const std::optional<Wave> wave =
      solved_on(saved, geometry_for(saved, travel.settings), {}, travel);
  if (!wave)
    throw NoResult("The saved wave does not lead to a rigidly rotating one. Evolve it for longer, "
                   "or leave Start from empty.");
  return in_users_domain(in_users_medium(*wave, travel), study);
}

} // namespace spirula
