#include <spirula/base/errors.h>

#include "app/input/task_registry.h"
#include "app/io/table.h"
#include "app/reports/spiral_report.h"
#include "base/interruption.h"
#include "discretization/domains/box.h"
#include "discretization/meshes/meshing.h"
#include "waves/trains/train_errors.h"
#include "waves/trains/train_spectrum.h"

namespace spirula {

namespace {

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
  MeshCriteria criteria = criteria_for(line, *strip, mesh.degree, mesh);
  // A picture shows no more, and a heartbeat's front would take a million unknowns.
  constexpr double most_cells_across = 32;
  criteria.small_cell = std::max(criteria.small_cell, train.width() / most_cells_across);
  criteria.use = MeshCriteria::Use::explicit_steps;
  run.series.add(remeshed(line, strip, line.sampler(), criteria), 0, {});
}

std::string stability_of(const WaveTrain &train) {
  return stability_in_words(is_stable_on_line(train));
}

void write_dispersion_curve(WaveTrain train, Run &run) {
  Table table = run.make_table("dispersion.csv",
                               {"wavelength", "speed", "speed_error", "period", "stability"});
  if (!train.make_solitary())
    run.context->progress("the medium has no solitary pulse");
  // Thin steps allow only short strides, so the walk keeps the wide ones.
  follow_dispersion_curve(train, [&](const WaveTrain &rough) {
    const MeasuredTrain point = refine(rough, run.problem.settings.mesh.tolerance);
    table.append({point.train.wavelength(), point.train.speed(), point.error.total(),
                  point.train.period(), stability_of(rough)});
  });
  table.write();
}

void report_fold(const WaveTrain &train, Run &run) {
  const Settings &settings = run.problem.settings;
  const ContinuationSettings &continuation = run.parameters.continuation;
  if (continuation.has_stray_default(settings.model))
    return run.context->progress("the model has no free constant {}, so no fold is looked for; "
                                 "Continuation/Parameter names another",
                                 continuation.parameter);
  const Scalar parameter = continuation.parameter_in(settings);
  const std::optional<Fold> fold =
      with_whole_error(find_fold(train, parameter), parameter, settings.mesh.tolerance);
  if (!fold)
    return run.context->progress("no fold in {} was found to the tolerance",
                                 settings.name_of(parameter));
  run.summary.set("parameter", settings.name_of(parameter));
  run.summary.set_with_error("critical_value", fold->value,
                             "fold at " + settings.name_of(parameter));
  run.summary.set("fold_speed", fold->speed, "speed at the fold");
}

void run_pulse(Run &run) {
  const PulseSettings &settings = run.parameters.pulse;
  const double tolerance = run.problem.settings.mesh.tolerance;
  const WaveTrain long_train = settings.wavelength == 0 ? solitary_pulse(run.problem.users_train())
                                                        : on_fast_branch(run.problem.users_train());
  const WaveTrain train =
      settings.wavelength == 0 ? long_train : with_wavelength(long_train, settings.wavelength);
  const MeasuredTrain result = refine(train, tolerance);
  const double speed = result.train.speed();
  if (result.error.total() > tolerance * speed)
    throw NoResult(fmt::format("The speed's relative error is {:.1e}. Loosen Mesh/Tolerance.",
                               result.error.total() / speed));
  run.summary.set_with_error("speed", speed, result.error.total(), "speed");
  if (settings.wavelength > 0) {
    run.summary.set("wavelength", settings.wavelength, "wavelength");
    run.summary.set("stability", stability_of(train), "stability");
  }
  if (const std::optional<double> width = result.train.width_at_level())
    run.summary.set("width", *width, "width");
  summarise_smoothing(result.train.wave(), result.error, run.summary);
  run.summary.set("unknowns", result.train.wave().space->n_unknowns(), "unknowns");
  write_profile(result.train, run);
  run.keep(run.summary);
  run.context->progress("speed = {:.10g} +- {:.1e}", speed, result.error.total());
  stop_if_requested(run.context->communicator);
  if (settings.finds_dispersion)
    write_dispersion_curve(long_train, run);
  if (settings.finds_fold)
    report_fold(train, run);
}

const Register<Task> pulse_task("pulse", run_pulse);

} // namespace

} // namespace spirula
