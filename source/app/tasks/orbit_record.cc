#include "app/tasks/orbit_record.h"

#include "app/reports/meander_report.h"

namespace spirula {

namespace {

const Names orbit_columns{"modulation_period",
                          "modulation_period_error",
                          "flower_frequency",
                          "flower_frequency_error",
                          "omega",
                          "omega_error",
                          "nearest_distance",
                          "farthest_distance",
                          "distance_error",
                          "drift_speed",
                          "drift_speed_error",
                          "largest_multiplier",
                          "largest_multiplier_error",
                          "unknowns",
                          "domain",
                          "seconds"};

} // namespace

OrbitRecord::OrbitRecord(const Scalar &parameter, Run &run)
    : parameter(parameter), name(run.problem.settings.name_of(parameter)), run(run),
      table(run.resumed_table("branch.csv", Table::led_by(name, orbit_columns))),
      listed(run.resumed_numbers("listed")), frequency(run.resumed_numbers("frequency")),
      resonance(run.resumed_numbers("resonance")) {
  table.write();
}

void OrbitRecord::note_frequency(const OrbitBranch &branch) {
  const std::vector<double> before =
      std::exchange(frequency, {branch.value(), last->orbit.flower_frequency()});
  // ν also changes its sign where νT wraps round from π to -π.
  if (before.empty() || !resonance.empty() || before[1] * frequency[1] >= 0 ||
      std::abs(before[1] - frequency[1]) * last->orbit.period > pi)
    return;
  try {
    double slope = (frequency[1] - before[1]) / (frequency[0] - before[0]);
    const Measured found =
        locate_resonance(branch.orbit(), parameter, slope, run.problem.settings).value;
    resonance = {found.value, found.error.total()};
    run.context->progress("the resonance is at {} = {:.8g} +- {:.1e}", name, resonance[0],
                          resonance[1]);
  } catch (const NoResult &failure) {
    run.context->screen.warn(
        fmt::format("A resonance lies between {:.8g} and {:.8g}, but the place was not found. {}",
                    before[0], frequency[0], failure.what()));
  }
}

void OrbitRecord::add(OrbitBranch &branch, const bool is_listed) {
  try {
    last = refine(branch.orbit(), run.problem.settings.mesh);
  } catch (const NoResult &failure) {
    if (is_listed || !branch.is_steep())
      throw;
    // There a finer mesh may have no orbit at the same value of the parameter.
    return run.context->progress("  this point may lie on a fold, and gives no row: {}",
                                 failure.what());
  }
  branch.adopt(last->rough);
  note_frequency(branch);
  const Orbit &orbit = last->orbit;
  const double unless_resonant = last->is_resonant() ? no_value : 1;
  table.append({branch.value(), orbit.period, last->period_error(), orbit.flower_frequency(),
                last->frequency_error(), orbit.motion.angle / orbit.period, last->omega_error(),
                unless_resonant * last->flower.nearest, unless_resonant * last->flower.farthest,
                unless_resonant * last->distance_error, last->flower.drift_speed,
                last->drift_speed_error, std::abs(last->leading().value), last->leading().error,
                1. * orbit.wave.space->n_unknowns(), orbit.disk().describe(),
                run.context->timers.seconds_elapsed()});
  if (is_listed)
    listed.push_back(branch.value());
  // The table is written last, so that it never has a row that the checkpoint lacks.
  picture_flower(*last, branch.value(), run);
  run.save({{branch.orbit().wave},
            {{"orbit", branch.orbit().numbers()},
             {"branch", branch.save()},
             {"listed", listed},
             {"frequency", frequency},
             {"resonance", resonance}},
            {{"table", table.text()}}});
  table.write();
  run.context->progress("point {}: {} = {:.9g}, T = {:.8g} +- {:.1e}, nu = {:.7f} +- {:.1e}",
                        n_rows(), name, branch.value(), orbit.period, last->period_error(),
                        orbit.flower_frequency(), last->frequency_error());
}

void OrbitRecord::summarise(const OrbitBranch &branch) {
  if (!last)
    last = refine(branch.orbit(), run.problem.settings.mesh);

  run.summary.set("points", n_rows(), "points in branch.csv");
  run.summary.set("parameter", name);
  run.summary.set("last_value", last->orbit.wave.scalars[parameter], "last " + name);
  summarise_meander(*last, run);
  if (!resonance.empty())
    run.summary.set_with_error("resonance_value", resonance[0], resonance[1], "resonance");
}

} // namespace spirula
