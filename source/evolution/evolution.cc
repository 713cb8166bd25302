#include <spirula/analysis/core.h>
#include <spirula/base/parameters.h>
#include <spirula/evolution/evolution.h>
#include <spirula/frozen/roughness.h>

namespace spirula {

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

Fineness Evolution::fineness_for(const Wave &wave, const Domain &domain, MeshSettings mesh) {
  // There is no adjoint to say where errors matter, and the relative error in ω is about ten times
  // the square of the roughness.
  mesh.resolution = std::min(mesh.resolution, 0.3 * std::sqrt(mesh.tolerance));
  Fineness fineness = spirula::fineness_for(wave, domain, mesh.degree, mesh);
  // Lets a front move for some steps before it reaches a coarse cell.
  fineness.dilation = 1.3;
  return fineness;
}

Evolution::Evolution(Motion motion, const double time_step, const EvolveSettings &settings,
                     Problem &problem)
    : motion(std::move(motion)), time_step(time_step), settings(settings), problem(problem),
      mesh_time(this->motion.time), matrix_time(mesh_time) {}

bool Evolution::mesh_is_due(const Fineness &fineness) const {
  // Margins over what the mesh was made for, so that a new one lasts a while.
  constexpr double size_slack = 1.5, roughness_slack = 2;
  // A new mesh also coarsens, so one is due now and then even if this one still resolves the wave.
  constexpr double lifetime_in_pulses = 5;
  const Wave &wave = motion.now;
  if (motion.time - mesh_time > lifetime_in_pulses * wave.excitation->duration)
    return true;
  const std::vector<double> roughness = roughness_of(wave);
  double roughest = 0;
  for (unsigned int cell = 0; cell < roughness.size(); ++cell)
    if (wave.space->cell_size(cell) > size_slack * fineness.small_cell)
      roughest = std::max(roughest, roughness[cell]);
  return dealii::Utilities::MPI::max(roughest, wave.space->communicator()) >=
         roughness_slack * fineness.roughness;
}

void Evolution::adapt_mesh() {
  Wave &wave = motion.now;
  Fineness fineness = fineness_for(wave, wave.domain(), problem.settings.mesh);
  if (!mesh_is_due(fineness))
    return;
  fineness.focus = find_tip(wave);
  wave = remeshed(wave, wave.shared_domain(), wave.sampler(), fineness);
  motion.before = motion.before.on(wave.space);
  motion.origin = settings.freezing == Freezing::templated ? motion.origin.on(wave.space) : wave;
  mesh_time = motion.time;
  stepper.reset();
}

bool Evolution::matrix_is_due() const {
  // The frame's drift from the matrix is explicit, and has a stability limit: this share of a
  // length in a step. It also leaves the upwinding and the boundary conditions behind, so after so
  // many of the activator's times even a small one is removed.
  constexpr double courant_limit = 0.1, lifetime = 20, small_drift = 1e-4;
  const Scales &scales = motion.now.scales();
  const bool is_old = motion.time - matrix_time > lifetime / scales.rate[0];
  const double allowed =
      scales.length * (is_old ? small_drift * scales.rate[0] : courant_limit / time_step);
  return !stepper || stepper->drift(motion.now.frame()) > allowed;
}

void Evolution::advance() {
  // A front moves by about one of the medium's lengths in so many steps.
  constexpr unsigned int steps_between_mesh_tests = 4;
  Wave &wave = motion.now;
  if (settings.adapts_mesh && ++n_steps % steps_between_mesh_tests == 0)
    adapt_mesh();
  if (matrix_is_due()) {
    if (wave.boundary.activator != ActivatorCondition::neumann)
      problem.update_far_field(wave);
    stepper.emplace(motion, settings.freezing, time_step, settings.field, problem.settings);
    matrix_time = motion.time;
  }
  stepper->advance(motion);
}

void Evolution::finish() {
  Activity activity(problem.context->screen, "evolving");
  while (motion.time < settings.end_time) {
    activity.reach(fmt::format("t = {:.4g} of {:.4g}", motion.time, settings.end_time));
    advance();
  }
}

} // namespace spirula
