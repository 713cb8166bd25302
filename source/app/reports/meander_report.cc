#include "app/reports/meander_report.h"

#include "model/formulas/smoothing.h"
#include "waves/flowers/period_map.h"

namespace spirula {

namespace {

void summarise_multipliers(const Meander &meander, Summary &summary) {
  std::vector<Multiplier> multipliers = meander.multipliers;
  std::stable_sort(multipliers.begin(), multipliers.end(), [](const auto &a, const auto &b) {
    return std::abs(a.value) > std::abs(b.value);
  });
  std::vector<std::vector<double>> values;
  std::vector<double> errors;
  std::vector<bool> symmetries;
  for (const auto &[value, error, is_symmetry, all_decay] : multipliers) {
    summary.show(fmt::format("multiplier {}", values.size()),
                 fmt::format("{:8.5f} {:+.5f}i +- {:.0e}{}", value.real(), value.imag(), error,
                             is_symmetry ? "  (symmetry)" : ""));
    values.push_back({value.real(), value.imag()});
    errors.push_back(error);
    symmetries.push_back(is_symmetry);
  }
  summary.set("multipliers", values);
  summary.set("multiplier_errors", errors);
  summary.set("multiplier_is_symmetry", symmetries);
  summary.set_stability(meander.is_stable(), "stability");
}

} // namespace

void summarise_meander(const Meander &meander, Run &run) {
  const Orbit &orbit = meander.orbit;
  const Flower &flower = meander.flower;
  Summary &summary = run.summary;
  const double frequency = orbit.flower_frequency();
  summary.set_with_error("modulation_period", orbit.period, meander.period_error(), "period T");
  summary.set_with_error("flower_frequency", frequency, meander.frequency_error(),
                         "flower's frequency nu");
  summary.set_with_error("omega", orbit.motion.angle / orbit.period, meander.omega_error(),
                         "mean frequency omega");
  const bool is_resonant = meander.is_resonant();
  summary.set("petals",
              std::string(is_resonant     ? "in a line"
                          : frequency > 0 ? "inward"
                                          : "outward"),
              "petals");
  if (!is_resonant) {
    summary.set_with_error("nearest_distance", flower.nearest, meander.distance_error,
                           "tip to centre, nearest");
    summary.set_with_error("farthest_distance", flower.farthest, meander.distance_error,
                           "  farthest");
    summary.set("centre", std::vector{flower.centre[0], flower.centre[1]});
  }
  summary.set_with_error("drift_speed", flower.drift_speed, meander.drift_speed_error,
                         "drift speed");
  summarise_multipliers(meander, summary);
  if (orbit.wave.scalars.smoothing > 0)
    summary.set("taming", orbit.wave.medium->smoothed->describe(orbit.wave.scalars.smoothing),
                "kinetics smoothed");
  summary.set("domain", orbit.disk().describe(), "domain");
  summary.set("unknowns", orbit.wave.space->n_unknowns(), "unknowns");
}

void picture_flower(const Meander &meander, const double label, Run &run) {
  run.series.add(meander.orbit.wave, label,
                 {meander.flower.petal[0], {}, whole_path(meander.flower, meander.orbit)});
}

void picture_period(const Meander &meander, Run &run) {
  constexpr unsigned int n_intervals = 16;
  const Orbit &orbit = meander.orbit;
  const std::vector<Point> path = whole_path(meander.flower, orbit), &petal = meander.flower.petal;
  Table table = run.make_table("petal.csv", {"time", "tip_x", "tip_y"});
  PeriodMap map(orbit);
  run.series.labels.clear();
  map(orbit.wave.fields, orbit.period,
      [&](const unsigned int step, const std::function<Wave()> &wave) {
        const double time = orbit.period * step / map.n_steps();
        table.append({time, petal[step][0], petal[step][1]});
        if (step * n_intervals >= run.series.labels.size() * map.n_steps())
          run.series.add(wave(), time, {petal[step], {}, path});
      });
  table.write();
}

} // namespace spirula
