#include "app/tasks/meander_start.h"

namespace spirula {

namespace {

void save_simulation(const Kicked &state, const Run &run) {
  run.save({{state.wave}, {{"simulation", {state.turn_time, state.margin}}}, {}});
}

std::optional<Kicked> simulation_in(const Checkpoint &checkpoint) {
  const Wave &wave = checkpoint.waves.at(0);
  if (const auto found = checkpoint.numbers.find("simulation"); found != checkpoint.numbers.end())
    return {{wave, found->second.at(0), found->second.at(1)}};
  if (const auto found = checkpoint.numbers.find("orbit"); found != checkpoint.numbers.end()) {
    const Orbit orbit = Orbit::from(wave, found->second);
    return {{wave, 2 * pi / orbit.omega(), orbit.margin}};
  }
  return std::nullopt;
}

} // namespace

Orbit first_orbit(Run &run, bool may_be_unstable, const std::function<Kicked()> &start) {
  if (run.resumed && run.resumed->numbers.count("orbit") > 0)
    return Orbit::from(run.resumed->waves[0], run.resumed->numbers.at("orbit"));
  const MeshSettings &mesh = run.problem.settings.mesh;
  std::optional<Kicked> state = run.resumed ? simulation_in(*run.resumed)
                                : run.saved ? simulation_in(*run.saved)
                                            : std::nullopt;
  if (state && !run.resumed) {
    // Whoever starts from an orbit wants its like, stable or not.
    may_be_unstable = true;
    Wave &wave = state->wave;
    wave.set_coefficients(run.problem.settings.model.coefficients);
    wave = wave.on(tiled_space(wave, wave.geometry().reach(), tile_for(wave, mesh),
                               std::max(mesh.degree, wave.space->element.degree), mesh));
  }
  if (!state)
    state = start();
  save_simulation(*state, run);
  run.context->progress("simulating on the {}, with {} unknowns", state->wave.domain().describe(),
                        state->wave.space->n_unknowns());
  Orbit orbit = orbit_by_simulation(*state, may_be_unstable, run.problem,
                                    [&](const Kicked &now) { save_simulation(now, run); });
  run.save({{orbit.wave}, {{"orbit", orbit.numbers()}}, {}});
  return orbit;
}

} // namespace spirula
