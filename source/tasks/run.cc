#include <spirula/algorithms/cold_start.h>
#include <spirula/algorithms/domain.h>
#include <spirula/base/errors.h>
#include <spirula/base/interruption.h>
#include <spirula/base/timing.h>
#include <spirula/base/version.h>
#include <spirula/io/output_directory.h>
#include <spirula/io/parameter_catalogue.h>
#include <spirula/io/progress.h>
#include <spirula/solvers/linear_solver.h>
#include <spirula/tasks/run.h>
#include <spirula/tasks/tasks.h>

#include <deal.II/base/mpi.h>

#include <fmt/format.h>

namespace spirula {

namespace {

/// Whether a parameter leaves what a run has done so far as it is.
bool may_change_on_resume(const std::string &path) {
  for (const char *start :
       {"Output directory", "Start from", "Timing", "Model/Plugin", "Solver/", "Mesh/Tolerance",
        "Mesh/Most", "Continuation/Values", "Continuation/Most", "Continuation/Largest",
        "Evolve/End time", "Evolve/Pictures"})
    if (path.rfind(start, 0) == 0)
      return true;
  return false;
}

void require_same_parameters(const Checkpoint &checkpoint, const Parameters &parameters,
                             const Path &file) {
  for (const auto &[path, value] : parameters.values) {
    const auto saved = checkpoint.texts.find("/" + path);
    if (saved != checkpoint.texts.end() && !is_same_value(saved->second, value) &&
        !may_change_on_resume(path))
      throw InputError(fmt::format("{} is {}, but the checkpoint {} was made with {}. Resume with "
                                   "that, or begin a new run with Start from.",
                                   path, value, file.string(), saved->second));
  }
  const std::vector<double> &values = parameters.continuation.values;
  if (const auto done = checkpoint.numbers.find("listed"); done != checkpoint.numbers.end())
    if (std::mismatch(done->second.begin(), done->second.end(), values.begin(), values.end())
            .first != done->second.end())
      throw InputError(fmt::format(
          "Continuation/Values must begin with those that the checkpoint {} has done: {}.",
          file.string(), fmt::join(done->second, ", ")));
}

} // namespace

Run::Run(Parameters given, const bool resume)
    : parameters(std::move(given)), directory(parameters.run.output_directory),
      study(parameters.settings), series(directory) {
  check_output_directory(directory);
  const Path file = directory / "checkpoint";
  has_checkpoint = resume && exists_for_all(file, std::filesystem::file_type::regular);
  if (has_checkpoint) {
    const Checkpoint checkpoint = Checkpoint::read(file, study.settings.model);
    require_same_parameters(checkpoint, parameters, file);
    if (!checkpoint.waves.empty())
      resumed = checkpoint;
  } else if (resume) {
    progress("{} has no checkpoint, so the run starts from the beginning", directory.string());
  }
  if (!resumed && !parameters.run.start_from.empty())
    saved_wave = read_saved_wave(parameters.run.start_from, study.settings.model);
}

Wave Run::first_wave() {
  if (resumed)
    return resumed->waves[0];
  Wave wave = saved_wave ? warm_start(*saved_wave, study) : cold_start(study);
  check_spiral_condition(wave, study.settings);
  return wave;
}

void Run::save(Checkpoint checkpoint) const {
  for (const auto &[path, value] : parameters.values)
    checkpoint.texts["/" + path] = value;
  checkpoint.numbers["labels"] = series.labels;
  checkpoint.write(directory / "checkpoint", study.settings.model);
}

void Run::prepare_directory() {
  if (!has_checkpoint)
    start_output_directory(directory);
  // Writing may fail on a full disk, where removing still works.
  if (is_first_rank())
    std::filesystem::remove(directory / "summary.json");
  // This is what a run that is killed leaves.
  summary.status = "unfinished";
  write_summary();
  summary = Summary();
  if (is_first_rank())
    replace_file(directory / "parameters.prm", fmt::format("# Spirula {}, parameter format 1\n{}",
                                                           version(), parameters.resolved));
  if (resumed) {
    progress("resuming from {}", (directory / "checkpoint").string());
    series.labels = resumed->numbers.at("labels");
    series.write_lists();
  } else {
    save({});
  }
}

void Run::write_summary() {
  namespace mpi = dealii::Utilities::MPI;
  summary.set("task", parameters.run.task);
  const ModelSettings &model = parameters.settings.model;
  const std::array<double, 2> tip = model.medium->tip(model.tuning);
  summary.set("species", model.medium->kinetics->species());
  summary.set("tip_values", std::vector<double>(tip.begin(), tip.end()));
  summary.set("program_version", std::string(version()));
  summary.set("ranks", mpi::n_mpi_processes(MPI_COMM_WORLD));
  summary.set("seconds", seconds_elapsed());
  summary.set("peak_megabytes_per_rank", mpi::max(peak_memory_in_megabytes(), MPI_COMM_WORLD));
  const LinearSolver::Counts &counts = LinearSolver::counts();
  summary.set("linear_solves", counts.solves);
  summary.set("krylov_iterations", counts.iterations);
  summary.set("factorizations", counts.factorizations);
  std::map<std::string, double> stages;
  for (const auto &[stage, total] : Timed::totals())
    stages[stage] = total.seconds;
  summary.set("seconds_by_stage", stages);
  if (is_first_rank())
    replace_file(directory / "summary.json", summary.json());
}

void Run::perform() {
  prepare_directory();
  const auto record_failure = [this](const std::exception &failure) {
    summary = Summary();
    summary.status = failure.what();
    write_summary();
  };
  try {
    const Timed timed("other");
    task_named(parameters.run.task).perform(*this);
  } catch (const NoResult &failure) {
    record_failure(failure);
    throw;
  } catch (const Interrupted &failure) {
    record_failure(failure);
    throw;
  }
  write_summary();
  if (parameters.run.prints_timing)
    print_text("\n" + timing_table());
  print_text(fmt::format("\n{}\nThe results are in {}; open solution.pvd in ParaView.\n",
                         summary.text(), directory.string()));
}

} // namespace spirula
