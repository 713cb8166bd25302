#include "waves/curves/curve.h"

#include <spirula/base/errors.h>

#include "app/input/task_registry.h"
#include "app/reports/run.h"

#include <fmt/ranges.h>

namespace spirula {

namespace {

/// Writes a curve's points to `curve.csv` and the checkpoint.
class CurveRecord {
public:
  CurveRecord(const TwoParameters &parameters, const Locus &locus, Run &run)
      : names{run.problem.settings.name_of(parameters[0]),
              run.problem.settings.name_of(parameters[1])},
        visited(run.resumed_numbers("visited")), missed(run.resumed_numbers("missed")),
        n_rows(run.resumed ? std::lround(run.resumed_numbers("rows").at(0)) : 0), locus(locus),
        run(run), table(run.resumed_table("curve.csv", columns())) {
    table.write();
  }

  void add(const Curve &curve) {
    const auto &[values, errors, figure] = curve.point();
    table.append({values[0], values[1], errors[0], errors[1], figure});
    ++n_rows;
    save(curve);
    run.context->progress("point {}: {} = {:.9g}, {} = {:.9g}, to {:.1e}", n_rows, names[0],
                          values[0], names[1], values[1], errors[0] + errors[1]);
  }

  /// The table is written last, so that it never has a row that the checkpoint lacks.
  void save(const Curve &curve) {
    const Locus::State state = locus.state();
    run.save({state.waves,
              {{"border", state.numbers},
               {"curve", curve.save()},
               {"visited", visited},
               {"missed", missed},
               {"rows", {1. * n_rows}}},
              {{"table", table.text()}}});
    table.write();
  }

  const Names names;
  /// Those of Curve/Values that are done with, and those of them that the curve does not reach.
  std::vector<double> visited, missed;
  unsigned int n_rows;

private:
  Names columns() const {
    Names all = Table::free_names(names, {});
    const Names others =
        Table::free_names({all[0] + "_error", all[1] + "_error", locus.figure_name()}, all);
    all.insert(all.end(), others.begin(), others.end());
    return all;
  }

  const Locus &locus;
  Run &run;
  Table table;
};

std::string words_on_end(const Curve &curve, const Names &names, const std::string &reason) {
  const TwoValues &values = curve.point().values;
  return fmt::format("it could not be followed beyond {} = {:.6g}, {} = {:.6g}. {}", names[0],
                     values[0], names[1], values[1], reason);
}

/// These return why the curve ends.
std::string visit_all(const std::vector<double> &values, Curve &curve, CurveRecord &record,
                      Context &context) {
  std::string end = "last value";
  while (record.visited.size() < values.size()) {
    const double target = values[record.visited.size()];
    try {
      curve.go_to(target, [&] {
        context.progress("  {} = {:<12.8g} {} = {:.8g}", record.names[0], curve.value(),
                         record.names[1], curve.point().values[1]);
        record.save(curve);
      });
      record.visited.push_back(target);
      record.add(curve);
    } catch (const PathEnd &failure) {
      end = words_on_end(curve, record.names, failure.cause);
      if (curve.bearing.steps_since_fold)
        end += " Without Curve/Values it is followed on.";
      const double reached = curve.point().values[0];
      for (std::size_t k = record.visited.size();
           k < values.size() && (values[k] - reached) * (target - reached) > 0; ++k) {
        record.visited.push_back(values[k]);
        record.missed.push_back(values[k]);
      }
      record.save(curve);
    }
  }
  if (!record.missed.empty())
    context.screen.warn(fmt::format("The curve does not reach these Curve/Values: {}.",
                                    fmt::join(record.missed, ", ")));
  return end;
}

std::string follow_on(const unsigned int max_points, Curve &curve, CurveRecord &record) {
  if (record.n_rows == 0)
    record.add(curve);
  try {
    while (record.n_rows < max_points) {
      curve.step();
      record.add(curve);
    }
  } catch (const PathEnd &failure) {
    return words_on_end(curve, record.names, failure.cause);
  }
  return "most points";
}

Curve begun(Locus &locus, const TwoParameters &parameters, Run &run) {
  if (run.resumed) {
    locus.restore({run.resumed->waves, run.resumed->numbers.at("border")});
    return {locus, run.resumed->numbers.at("curve"), *run.context};
  }
  const LocusPoint first = locus.first(run.parameters.continuation.direction, run.saved_wave());
  const Wave blank = run.problem.blank_wave();
  TwoValues scales{};
  for (unsigned int k = 0; k < scales.size(); ++k)
    scales[k] = std::max(std::abs(first.values[k]),
                         parameters[k].is_coefficient() ? blank.scale_of(parameters[k]) : 0);
  return {locus, first, scales, 1. * run.parameters.curve.direction, *run.context};
}

void run_curve(Run &run) {
  const CurveSettings &settings = run.parameters.curve;
  const TwoParameters parameters =
      settings.parameters_in(run.problem.settings, run.parameters.continuation);
  const std::unique_ptr<Locus> locus =
      registry<LocusMaker>().at(settings.kind)(parameters, run.problem);
  CurveRecord record(parameters, *locus, run);
  Curve curve = begun(*locus, parameters, run);
  record.save(curve);
  const std::string end = settings.values.empty()
                              ? follow_on(settings.max_points, curve, record)
                              : visit_all(settings.values, curve, record, *run.context);
  if (record.n_rows == 0)
    throw NoResult("The curve reaches none of Curve/Values: " + end);
  run.summary.set("kind", settings.kind, "curve");
  run.summary.set("parameters", record.names);
  run.summary.set("points", record.n_rows, "points in curve.csv");
  run.summary.set("missed_values", record.missed);
  run.summary.set("curve_end", end, "its end");
}

const Register<Task> curve_task("curve", run_curve);

} // namespace

} // namespace spirula
