#include <spirula/analysis/core.h>
#include <spirula/io/table.h>
#include <spirula/reports/spiral_report.h>

namespace spirula {

namespace {

std::vector<double> coordinates(const Direction &point) {
  return {point[0], point[1]};
}

void summarise_wavelengths(const Wave &wave, const Core &core, Run &run) {
  if (wave.sense * wave.omega() <= 0)
    return;
  const double period = 2 * pi / std::abs(wave.omega());
  const std::optional<double> measured = measure_wavelength(wave);
  if (const auto speed = run.problem.far_speed(wave)) {
    run.summary.set("wavelength", *speed * period, "wavelength");
    run.summary.set("involute_radius", *speed / std::abs(wave.omega()));
  } else if (measured) {
    run.summary.set("wavelength", *measured);
  }
  if (measured)
    run.summary.set("wavelength_measured", *measured, "  at the outermost front");
  if (WaveTrain pulse = run.problem.train();
      pulse.make_solitary() && pulse.set_tuning(wave.scalars))
    run.summary.set("wavelength_from_pulse", pulse.speed() * period, "  from a solitary pulse");
  run.summary.set("wavelength_from_core", 2 * pi * core.radius, "  as 2 pi r_c");
}

} // namespace

Estimated refine_with_record(const Wave &start, Run &run) {
  Table table = run.make_table("convergence.csv", {"unknowns", "omega", "omega_error", "seconds"});
  if (run.resumed)
    table.restore(run.resumed->texts.at("table"));
  return refine(start, Goal::omega(run.problem.settings), run.problem, [&](const Estimated &cycle) {
    const Wave &wave = cycle.wave;
    run.context->progress("{:>7} unknowns: omega = {:.10g} +- {:.1e} on the {}",
                          wave.space->n_unknowns(), wave.omega(), cycle.error,
                          wave.domain().describe());
    // A run that resumes repeats the cycle of its checkpoint.
    run.save({{wave}, {}, {{"table", table.text()}}});
    table.add({1. * wave.space->n_unknowns(), wave.omega(), cycle.error,
               run.context->timers.seconds_elapsed()});
  });
}

double core_radius_error(const Estimated &spiral, const Run &run) {
  const GoalError &error = *spiral.estimate.core_radius;
  if (!run.problem.settings.domain.is_plane())
    return error.discretization;
  return error.discretization + error.truncation +
         spiral.wave.domain().far_medium_error(spiral.wave) * core_of(spiral.wave).radius;
}

void summarise_spiral(const Estimated &spiral, Run &run) {
  const Wave &wave = spiral.wave;
  const Core core = core_of(wave);
  Summary &summary = run.summary;
  summary.set_with_error("omega", wave.omega(), spiral.error, "frequency omega");
  summary.set_with_error("core_radius", core.radius, core_radius_error(spiral, run), "core radius");
  summarise_wavelengths(wave, core, run);
  summary.set("tip", coordinates(core.tip));
  summary.set("centre", coordinates(core.centre));
  summary.set("frame_velocity", coordinates(wave.frame().velocity));
  summary.set("domain", wave.domain().describe(), "domain");
  summary.set("unknowns", wave.space->n_unknowns(), "unknowns");
}

void picture_spiral(const Estimated &spiral, const double label, Run &run,
                    const std::vector<std::pair<std::string, Vector>> &further_fields) {
  run.series.add(spiral.wave, label, markers_of(spiral.wave),
                 {{{"error_indicator", spiral.estimate.goal.indicators}}, further_fields});
}

} // namespace spirula
