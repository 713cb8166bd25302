#include "app/reports/run.h"
#include "waves/pacing/pacing.h"

namespace spirula {

namespace {

const std::map<Beat::Fate, std::string> fates_in_words{{Beat::Fate::conducted, "conducted"},
                                                       {Beat::Fate::alternans, "alternans"},
                                                       {Beat::Fate::block, "block"},
                                                       {Beat::Fate::overtaken, "fired by itself"},
                                                       {Beat::Fate::not_recovered, "not recovered"},
                                                       {Beat::Fate::undecided, "undecided"}};

double cycle_length_of(const std::size_t beat, const PaceSettings &settings) {
  return settings.cycle_lengths.empty() ? no_value
                                        : settings.cycle_lengths[beat / settings.n_beats];
}

void write_restitution(const std::vector<Beat> &beats, const Run &run) {
  const PaceSettings &settings = run.parameters.pace;
  Table table = run.make_table("restitution.csv",
                               {"cycle_length", "beat", "interval", "speed", "duration", "status",
                                "interval_error", "speed_error", "duration_error"});
  for (std::size_t k = 0; k < beats.size(); ++k) {
    const Beat &beat = beats[k];
    table.append({cycle_length_of(k, settings), static_cast<double>(k % settings.n_beats + 1),
                  beat.interval.value, beat.speed.value, beat.duration.value,
                  fates_in_words.at(beat.fate), beat.interval.error.total(),
                  beat.speed.error.total(), beat.duration.error.total()});
  }
  table.write();
}

void write_potential(const Recording &recording, const Run &run) {
  Table table = run.make_table("potential.csv", {"time", "near", "far"});
  const auto &[times, values] = recording.probes;
  for (std::size_t k = 0; k < times.size(); ++k)
    table.append({times[k], values[k][Recording::first_timed], values[k][Recording::last_timed]});
  table.write();
}

void summarise_cycle_lengths(const std::vector<Beat> &beats, Run &run) {
  for (const auto &[fate, key] :
       {std::pair(Beat::Fate::alternans, "alternans"), std::pair(Beat::Fate::block, "block")}) {
    std::vector<double> lengths;
    for (std::size_t k = 0; k < beats.size(); ++k)
      if (const double length = cycle_length_of(k, run.parameters.pace);
          beats[k].fate == fate && !contains(lengths, length))
        lengths.push_back(length);
    run.summary.set(fmt::format("{}_cycle_lengths", key), lengths);
    run.summary.show(key, lengths.empty()
                              ? "none seen"
                              : fmt::format("at the cycle lengths {}", fmt::join(lengths, ", ")));
  }
}

void run_pace(Run &run) {
  const ModelSettings &model = run.problem.settings.model;
  const PaceSettings &settings = run.parameters.pace;
  const Excitability medium = Excitability::of(model);
  if (medium.own_firing)
    run.context->screen.warn(fmt::format("With no stimulus, the cell fires by itself at t = "
                                         "{:.4g}. So it does not rest between beats.",
                                         *medium.own_firing));
  const Pacing pacing =
      paced(model, medium, settings, run.problem.settings.mesh.tolerance, *run.context);
  const std::vector<Beat> &beats = pacing.beats;
  write_restitution(beats, run);
  write_potential(pacing.recording, run);
  if (std::none_of(beats.begin(), beats.end(),
                   [](const Beat &beat) { return std::isfinite(beat.speed.value); }))
    throw NoResult(account_of(beats[0], pacing, medium));

  Summary &summary = run.summary;
  const Beat &last = beats.back();
  summary.set("last_beat", fates_in_words.at(last.fate),
              last.fate != Beat::Fate::conducted ? "the last beat" : "");
  if (std::isfinite(last.speed.value))
    summary.set_with_error("speed", last.speed, model.cell ? "speed, in cm/ms" : "speed");
  if (last.has_duration())
    summary.set_with_error("duration", last.duration, model.cell ? "duration, in ms" : "duration");
  if (!settings.cycle_lengths.empty())
    summarise_cycle_lengths(beats, run);
  if (medium.own_firing)
    summary.set("fires_by_itself_at", *medium.own_firing, "fires by itself, at t");
  summary.set("activator", model.medium->kinetics->species()[medium.activator]);
  summary.set("length", pacing.recording.length, "cable's length");
  summary.set("unknowns", static_cast<unsigned int>(pacing.n_nodes * model.medium->n_species()),
              "unknowns, at the most");
}

const Register<Task> pace_task("pace", run_pace);

} // namespace

} // namespace spirula
