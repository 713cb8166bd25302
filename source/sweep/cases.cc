#include <spirula/base/collective.h>
#include <spirula/base/errors.h>
#include <spirula/base/interruption.h>
#include <spirula/base/memory.h>
#include <spirula/io/typed_path.h>
#include <spirula/sweep/cases.h>

#include <boost/algorithm/string.hpp>

#include <fstream>

namespace spirula {

namespace {

constexpr const char *given_up = "given up";

/// The others are short. They begin again, and so give the very numbers of a run that was not
/// stopped.
bool is_worth_resuming(const std::string &task) {
  return task == "continuation" || task == "evolve" || task == "curve";
}

bool can_start_from_neighbour(const std::string &task) {
  return task == "spiral" || task == "meander";
}

} // namespace

std::string Cases::Attempt::folder() const {
  return fmt::format("cases/{:05}", number) +
         (neighbour ? fmt::format("-from-{:05}", *neighbour) : "");
}

bool Cases::denies_spiral(const std::string &status) {
  return boost::starts_with(status, "No spiral exists");
}

bool Cases::is_conclusive(const std::string &status) {
  return status == "converged" || denies_spiral(status) ||
         boost::contains(status, "rigid and stable");
}

std::string Cases::status_if_late() const {
  return fmt::format("{} after Sweep/Time limit = {} seconds", given_up,
                     sweep.parameters.sweep.time_limit);
}

std::optional<nlohmann::ordered_json> Cases::outcome_of(const Attempt &attempt) const {
  std::ifstream file(sweep.directory / attempt.folder() / "summary.json");
  auto summary = nlohmann::ordered_json::parse(file, nullptr, /*allow_exceptions=*/false);
  const std::string status =
      summary.is_object() ? summary.value("status", "unfinished") : "unfinished";
  // Under another limit, a case that was late gets a new chance.
  if (status == "unfinished" || status == Interrupted().what() ||
      (boost::starts_with(status, given_up) && status != status_if_late()))
    return std::nullopt;
  return summary;
}

std::optional<std::size_t> Cases::helper_for(const std::size_t number) const {
  const SweepSettings &settings = sweep.parameters.sweep;
  const auto status_of = [&](const std::size_t one) {
    const auto outcome = outcome_of({one});
    return outcome ? outcome->value("status", "") : "";
  };
  if (!can_start_from_neighbour(settings.task) || is_conclusive(status_of(number)))
    return std::nullopt;
  const std::vector<std::size_t> places = settings.places_of(number);
  for (std::size_t axis = places.size(), stride = 1; axis-- > 0;
       stride *= settings.axes[axis].values.size()) {
    if (places[axis] > 0 && status_of(number - stride) == "converged")
      return number - stride;
    if (places[axis] + 1 < settings.axes[axis].values.size() &&
        status_of(number + stride) == "converged")
      return number + stride;
  }
  return std::nullopt;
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

void Cases::perform(const Attempt &attempt, MPI_Comm group) const {
  const Parameters &shared = sweep.parameters;
  const Path directory = sweep.directory / attempt.folder();
  std::vector<std::string> assignments =
      shared.sweep.assignments_for(attempt.number, shared.settings.model, shared.values);
  assignments.push_back("Output directory=" + typed_path(directory));
  if (attempt.neighbour)
    assignments.push_back("Start from=" +
                          typed_path(sweep.directory / Attempt{*attempt.neighbour}.folder()));
  const bool resumes = is_worth_resuming(shared.sweep.task);
  if (is_first_rank(group) && !resumes)
    std::filesystem::remove_all(directory);
  MPI_Barrier(group);

  Summary ending;
  try {
    const Deadline deadline(shared.sweep.time_limit);
    Run run(std::make_shared<Context>(group),
            Parameters::read(group, sweep.directory / "parameters.prm", assignments), resumes,
            /*only_checks=*/false);
    return run.perform();
  } catch (const NoResult &failure) {
    ending.status = failure.what();
  } catch (const InputError &error) {
    ending.status = std::string("bad input: ") + error.what();
  } catch (const Interrupted &) {
    stop_if_requested(group);
    ending.status = status_if_late();
  } catch (const std::system_error &) {
    // A full disk is no fault of this case's, and must not count as its end.
    throw;
  } catch (const std::exception &error) {
    // In a larger group, the other ranks would wait for this one.
    if (dealii::Utilities::MPI::n_mpi_processes(group) > 1)
      throw;
    ending.status = dynamic_cast<const std::bad_alloc *>(&error) != nullptr
                        ? out_of_memory_message
                        : std::string("failed: ") + error.what();
  }
  if (is_first_rank(group) && !outcome_of(attempt)) {
    std::filesystem::create_directories(directory);
    replace_file(directory / "summary.json", ending.json());
  }
}

} // namespace spirula
