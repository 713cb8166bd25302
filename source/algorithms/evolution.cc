#include <spirula/algorithms/domain.h>
#include <spirula/algorithms/evolution.h>
#include <spirula/algorithms/initial_fields.h>
#include <spirula/algorithms/transfer.h>
#include <spirula/analysis/core.h>
#include <spirula/analysis/roughness.h>
#include <spirula/base/parameters.h>
#include <spirula/base/progress.h>

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

/// There is no adjoint to say where errors matter, and the error in ω goes with the square of the
/// roughness.
Fineness evolution_fineness(const Wave &wave, const Geometry &geometry, MeshSettings mesh) {
  mesh.resolution = std::min(mesh.resolution, 0.3 * std::sqrt(mesh.tolerance));
  Fineness fineness = fineness_for(wave, geometry, mesh.degree, mesh);
  fineness.dilation = 1.3;
  return fineness;
}

/// A sketch's contours can be tangent at its tip, which then moves too fast to be pinned.
Wave with_formed_tip(const Wave &sketch, Study &study) {
  EvolveSettings settings;
  settings.end_time = sketch.excitation->duration;
  Evolution evolution({sketch, sketch, sketch, 0, 0, Point()},
                      Evolution::time_step_for(sketch, settings), settings, study);
  evolution.finish();
  return evolution.motion.now;
}

} // namespace

void EvolveSettings::declare_parameters(dealii::ParameterHandler &prm) {
  add_number(prm, "End time", end_time, "How long to evolve.", Positive());
  add_number(prm, "Time step", time_step,
             "The longest step; 0 takes a quarter of the activator's time scale.",
             dealii::Patterns::Double(0));
  add_choice(prm, "Freezing", freezing,
             {{"minimal", Freezing::minimal},
              {"template", Freezing::templated},
              {"tip", Freezing::tip},
              {"off", Freezing::off}},
             "The phase condition: least change in time, nearest to the first state, or a pinned "
             "tip; off gives a direct simulation.");
  add_choice(prm, "Start", start, {{"sketch", Start::sketch}, {"stationary", Start::stationary}},
             "Whether to start from a crude spiral or finger, or from the stationary solution.");
  add_number(prm, "Field", field, "An electric field along x, which acts through Model/Mobility.");
  prm.add_parameter("Adapt mesh", adapts_mesh, "Whether the mesh follows the wave.");
  prm.add_parameter("Pictures", n_pictures, "How many states after the first go to ParaView.",
                    dealii::Patterns::Integer(1, 99999));
}

double Evolution::time_step_for(const Wave &wave, const EvolveSettings &settings) {
  const double longest = settings.time_step > 0 ? settings.time_step : 0.25 / wave.scales().rate[0];
  return settings.end_time / std::ceil(settings.end_time / longest * (1 - 1e-12));
}

Motion Evolution::begin(const std::optional<Wave> &wave, const EvolveSettings &settings,
                        Study &study) {
  const Settings &all = study.settings;
  std::shared_ptr<const Geometry> geometry;
  Wave start;
  if (wave) {
    geometry = geometry_for(*wave, all);
    start = moved_to(*wave, geometry, all.domain.closure(),
                     evolution_fineness(*wave, *geometry, all.mesh));
  } else if (all.model.initial_fields) {
    const Sketch sketch = sketch_from_formulas(all);
    geometry = geometry_about(Anchor::core, all.model.sense, all.domain);
    start = remeshed(sketch.wave, geometry, sketch.fields,
                     evolution_fineness(sketch.wave, *geometry, all.mesh));
  } else {
    WaveTrain train = study.users_train();
    const bool is_finger = train.weakness() > finger_weakness;
    const Sketch sketch = is_finger ? sketch_finger(train, all) : sketch_spiral(train, all);
    geometry =
        geometry_about(is_finger ? Anchor::tip : Anchor::core, sketch.wave.sense, all.domain);
    start = remeshed(sketch.wave, geometry, sketch.fields,
                     evolution_fineness(sketch.wave, *geometry, all.mesh));
  }
  start.boundary = conditions_on(*geometry, all);
  // Only a geometry that rules the user's condition out for good is a reason to stop.
  if (start.boundary.activator == ActivatorCondition::neumann)
    check_spiral_condition(start, all);
  if (settings.freezing == Freezing::tip) {
    if (!wave)
      start = with_formed_tip(start, study);
    const Point tip = core_of(start).tip;
    const Wave unshifted = start;
    start.scalars.frame.velocity = start.frame().velocity_at(tip);
    start = remeshed(
        start, geometry,
        [&](std::vector<Point> points) {
          for (Point &point : points)
            point += tip;
          return in_plane(unshifted)(points);
        },
        evolution_fineness(start, *geometry, all.mesh));
  }
  static_cast<Tuning &>(start.scalars) = all.model.tuning;
  start.retune();
  if (settings.freezing == Freezing::off)
    start.scalars.frame = {};
  return {start, start, start, 0, 0, Point()};
}

Evolution::Evolution(Motion motion, const double time_step, const EvolveSettings &settings,
                     Study &study)
    : motion(std::move(motion)), time_step(time_step), settings(settings), study(study),
      mesh_time(this->motion.time), matrix_time(mesh_time) {}

void Evolution::adapt_mesh() {
  Wave &wave = motion.now;
  Fineness fineness = evolution_fineness(wave, wave.geometry(), study.settings.mesh);
  const std::vector<double> roughness = roughness_of(wave);
  double roughest = 0;
  for (unsigned int cell = 0; cell < roughness.size(); ++cell)
    if (wave.space->cell_size(cell) > 1.5 * fineness.small_cell)
      roughest = std::max(roughest, roughness[cell]);
  // A new mesh also coarsens, so one is due now and then even if this one still resolves the wave.
  const bool is_old = motion.time - mesh_time > 5 * wave.excitation->duration;
  if (!is_old && dealii::Utilities::MPI::max(roughest, MPI_COMM_WORLD) < 2 * fineness.roughness)
    return;
  fineness.tip = find_tip(wave);
  wave = remeshed(wave, wave.space->geometry, wave.sampler(), fineness);
  motion.before = motion.before.on(wave.space);
  motion.origin = settings.freezing == Freezing::templated ? motion.origin.on(wave.space) : wave;
  mesh_time = motion.time;
  stepper.reset();
}

void Evolution::advance() {
  Wave &wave = motion.now;
  if (settings.adapts_mesh && ++n_steps % 4 == 0)
    adapt_mesh();

  // The frame's drift from the matrix is explicit, and has a stability limit. It also leaves the
  // upwinding and the boundary conditions behind, so a small one is removed now and then.
  const bool is_old = motion.time - matrix_time > 20 / wave.scales().rate[0];
  const double allowed =
      wave.scales().length * (is_old ? 1e-4 * wave.scales().rate[0] : 0.1 / time_step);
  if (!stepper || stepper->drift(wave.frame()) > allowed) {
    if (wave.boundary.activator != ActivatorCondition::neumann)
      study.update_far_field(wave);
    stepper.emplace(motion, settings.freezing, time_step, settings.field, study.settings);
    matrix_time = motion.time;
  }
  stepper->advance(motion);
}

void Evolution::finish() {
  Activity activity("evolving");
  while (motion.time < settings.end_time) {
    activity.reach(fmt::format("t = {:.4g} of {:.4g}", motion.time, settings.end_time));
    advance();
  }
}

} // namespace spirula
