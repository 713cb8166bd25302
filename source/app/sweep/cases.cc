#include "app/sweep/cases.h"

#include "app/io/typed_path.h"
#include "base/interruption.h"

#include <boost/algorithm/string.hpp>

#include <fstream>

namespace spirula {

namespace {

/// The others are short. They begin again, and so give the very numbers of a run that was not
/// stopped.
bool is_worth_resuming(const std::string &task) {
  return task == "continuation" || task == "evolve" || task == "curve" || task == "motion";
}

/// For the summaries of releases that had no `outcome`.
Outcome outcome_in_words(const std::string &status) {
  for (const auto &[start, outcome] :
       {std::pair("unfinished", Outcome::unfinished),
        std::pair("interrupted", Outcome::interrupted), std::pair("converged", Outcome::converged),
        std::pair("evolved", Outcome::evolved), std::pair("No spiral exists", Outcome::no_spiral),
        std::pair("The spiral is rigid and stable", Outcome::rigid_and_stable),
        std::pair("bad input", Outcome::bad_input), std::pair("given up", Outcome::late),
        std::pair("failed", Outcome::crashed)})
    if (boost::starts_with(status, start))
      return outcome;
  return Outcome::no_result;
}

} // namespace

std::string CaseStart::folder() const {
  return fmt::format("cases/{:05}", number) +
         (neighbour ? fmt::format("-from-{:05}", *neighbour) : "");
}

CaseResult::CaseResult(nlohmann::ordered_json given) : summary(std::move(given)) {
  ending.status = summary.value("status", "unfinished");
  ending.outcome = summary.contains("outcome") ? outcome_named(summary["outcome"])
                                               : outcome_in_words(ending.status);
}

std::optional<CaseResult> Cases::result_of(const CaseStart &start) const {
  std::ifstream file(sweep.directory / start.folder() / "summary.json");
  const auto summary = nlohmann::ordered_json::parse(file, nullptr, /*allow_exceptions=*/false);
  if (!summary.is_object())
    return std::nullopt;
  CaseResult result(summary);
  const Outcome outcome = result.ending.outcome;
  // Under another limit, a case that was late gets a new chance.
  if (outcome == Outcome::unfinished || outcome == Outcome::interrupted ||
      (outcome == Outcome::late &&
       summary.value("time_limit", -1.) != sweep.parameters.sweep.time_limit))
    return std::nullopt;
  return result;
}

std::string Cases::describe(const std::size_t number) const {
  const SweepSettings &settings = sweep.parameters.sweep;
  std::vector<std::string> parts;
  for (const std::size_t place : settings.places_of(number)) {
    const SweepSettings::Axis &axis = settings.axes[parts.size()];
    parts.push_back(axis.name + " = " + axis.values[place]);
  }
  return boost::join(parts, ", ");
}

void Cases::record(const std::string &folder, const Ending &ending) const {
  Summary summary;
  summary.ending = ending;
  if (ending.outcome == Outcome::bad_input)
    summary.ending.status = "bad input: " + ending.status;
  std::filesystem::create_directories(sweep.directory / folder);
  replace_file(sweep.directory / folder / "summary.json", summary.json());
}

std::vector<std::string> Cases::assignments_for(const CaseStart &start) const {
  const Parameters &shared = sweep.parameters;
  std::vector<std::string> assignments;
  for (const auto &[path, value] :
       shared.sweep.changes_for(start.number, shared.settings.model, shared.values))
    assignments.push_back(fmt::format("{}={}", path, value));
  assignments.push_back("Output directory=" + typed_path(sweep.directory / start.folder()));
  if (start.neighbour)
    assignments.push_back("Start from=" +
                          typed_path(sweep.directory / CaseStart{*start.neighbour}.folder()));
  return assignments;
}

void Cases::perform(const CaseStart &start, MPI_Comm group, const Witness &witness) const {
  const SweepSettings &settings = sweep.parameters.sweep;
  const bool resumes = is_worth_resuming(settings.task);
  if (is_first_rank(group) && !resumes)
    std::filesystem::remove_all(sweep.directory / start.folder());
  MPI_Barrier(group);
  witness.begin(start.folder());
  const Deadline deadline(settings.time_limit);
  try {
    Run(std::make_shared<Context>(group),
        Parameters::read(group, sweep.directory / "parameters.prm", assignments_for(start)),
        resumes, /*only_checks=*/false)
        .perform();
  } catch (const std::system_error &) {
    // A full disk is no fault of this case's, and must not count as its end.
    throw;
  } catch (const std::exception &failure) {
    const Ending ending = Ending::by(failure);
    if (ending.outcome == Outcome::interrupted)
      throw;
    // The group's other ranks would wait for this one.
    if (!is_met_by_all_ranks(failure) && mpi::n_mpi_processes(group) > 1) {
      witness.blame(failure.what());
      throw;
    }
    if (is_first_rank(group) && !result_of(start))
      record(start.folder(), ending);
  }
  witness.end();
}

} // namespace spirula
