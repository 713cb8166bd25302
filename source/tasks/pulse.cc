#include <spirula/adaptivity/meshing.h>
#include <spirula/analysis/train_errors.h>
#include <spirula/base/errors.h>
#include <spirula/domains/box.h>
#include <spirula/input/task_registry.h>
#include <spirula/io/table.h>
#include <spirula/reports/spiral_report.h>

namespace spirula {

namespace {

double sum_of(const GoalError &error) {
  return error.discretization + error.taming;
}

/// `pulse.csv`, and the same wave as a plane one on a strip for ParaView.
void write_profile(const WaveTrain &train, Run &run) {
  const Wave &line = train.wave();
  const Space &space = *line.space;
  Names columns = Table::free_names(line.medium->kinetics->species(), {"x"});
  columns.insert(columns.begin(), "x");
  Table table = run.make_table("pulse.csv", columns);
  Matrix values = space.make_cell_values();
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell) {
    space.read(cell, line.fields, values);
    for (unsigned int node = 0; node < space.element.degree; ++node) {
      std::vector<Table::Cell> row{space.nodes(cell)[node][0]};
      for (unsigned int i = 0; i < space.n_species; ++i)
        row.emplace_back(values(i, node));
      table.append(row);
    }
  }
  table.write();

  const Ring &ring = train.ring();
  const auto strip = std::make_shared<Box>(Point(std::max(ring.begin, -10 * train.width()), 0),
                                           Point(ring.end, train.width()), Anchor::core);
  const MeshSettings &mesh = run.problem.settings.mesh;
  run.series.add(
      remeshed(line, strip, line.sampler(), fineness_for(line, *strip, mesh.degree, mesh)), 0, {});
}

void write_dispersion_curve(WaveTrain train, Run &run) {
  Table table = run.make_table("dispersion.csv", {"wavelength", "speed", "speed_error", "period"});
  if (!train.make_solitary())
    run.context->progress("the medium has no solitary pulse");
  // Thin steps allow only short strides, so the walk keeps the wide ones.
  follow_dispersion_curve(train, [&](const WaveTrain &rough) {
    const WaveTrain point = tamed_less(rough, run.problem.settings.mesh.tolerance);
    table.append(
        {point.wavelength(), point.speed(), sum_of(speed_error_of(point)), point.period()});
  });
  table.write();
}

void report_fold(const WaveTrain &train, Run &run) {
  const Settings &settings = run.problem.settings;
  const Scalar parameter = run.parameters.continuation.parameter_in(settings);
  const std::optional<Fold> fold =
      with_whole_error(find_fold(train, parameter), parameter, settings.mesh.tolerance);
  if (!fold)
    return run.context->progress("no fold in {} was found to the tolerance",
                                 settings.name_of(parameter));
  run.summary.set("parameter", settings.name_of(parameter));
  run.summary.set_with_error("critical_value", fold->value, fold->error,
                             "fold at " + settings.name_of(parameter));
  run.summary.set("fold_speed", fold->speed, "speed at the fold");
}

void run_pulse(Run &run) {
  const PulseSettings &settings = run.parameters.pulse;
  const double tolerance = run.problem.settings.mesh.tolerance;
  const WaveTrain long_train = run.problem.users_train();
  WaveTrain train = long_train;
  if (settings.wavelength == 0 && !train.make_solitary())
    throw NoResult("This medium has no solitary pulse, because it has no stable rest state. Set "
                   "Pulse/Wavelength for a wave train.");
  if (settings.wavelength > 0 && !train.set_wavelength(settings.wavelength))
    throw NoResult(
        fmt::format("No wave train of Pulse/Wavelength = {} was found: they end near {:.4g}.",
                    settings.wavelength, train.wavelength()));
  const WaveTrain rough = std::exchange(train, tamed_less(train, tolerance));
  const GoalError parts = speed_error_of(train);
  const double error = sum_of(parts);
  if (error > tolerance * train.speed())
    throw NoResult(fmt::format("The speed's relative error is {:.1e}. Loosen Mesh/Tolerance.",
                               error / train.speed()));
  run.context->progress("speed = {:.10g} +- {:.1e}", train.speed(), error);

  run.summary.set_with_error("speed", train.speed(), error, "speed");
  if (settings.wavelength > 0)
    run.summary.set("wavelength", settings.wavelength, "wavelength");
  run.summary.set("width", train.width(), "width");
  summarise_taming(train.wave(), parts, run.summary);
  run.summary.set("unknowns", train.wave().space->n_unknowns(), "unknowns");
  write_profile(train, run);
  if (settings.finds_dispersion)
    write_dispersion_curve(long_train, run);
  if (settings.finds_fold)
    report_fold(rough, run);
}

const RegisterTask pulse_task("pulse", run_pulse);

} // namespace

} // namespace spirula
