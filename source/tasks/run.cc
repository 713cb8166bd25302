#include <spirula/base/errors.h>
#include <spirula/base/timing.h>
#include <spirula/base/version.h>
#include <spirula/io/output_directory.h>
#include <spirula/io/progress.h>
#include <spirula/solvers/linear_solver.h>
#include <spirula/tasks/run.h>
#include <spirula/tasks/tasks.h>

#include <deal.II/base/mpi.h>

namespace spirula {

Run::Run(Parameters given)
    : parameters(std::move(given)), directory(parameters.run.output_directory),
      study(parameters.settings), series(directory) {}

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
  if (is_first_rank())
    replace_file(directory / "summary.json", summary.json());
}

void Run::perform() {
  start_output_directory(directory);
  if (is_first_rank())
    replace_file(directory / "parameters.prm",
                 fmt::format("# Spirula {}, parameter format 1\n{}", version(), parameters.resolved));
  try {
    const Timed timed("other");
    for (const Task &task : tasks())
      if (task.name == parameters.run.task)
        task.perform(*this);
  } catch (const NoResult &failure) {
    summary = Summary();
    summary.status = failure.what();
    write_summary();
    throw;
  }
  write_summary();
  print_text(fmt::format("\n{}\nThe results are in {}; open solution.pvd in ParaView.\n",
                         summary.text(), directory.string()));
  if (getenv("TIMES")) for (auto &[k,v] : Timed::totals()) print_text(fmt::format("{:20} {:.3f} {}\n", k, v.seconds, v.calls));
}

} // namespace spirula
