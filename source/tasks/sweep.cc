#include <spirula/base/collective.h>
#include <spirula/base/errors.h>
#include <spirula/base/interruption.h>
#include <spirula/input/task_registry.h>
#include <spirula/sweep/queue.h>
#include <spirula/sweep/sweep_table.h>

namespace spirula {

namespace {

namespace mpi = dealii::Utilities::MPI;

/// This rank's group. The last one may be smaller.
class RankGroup {
public:
  explicit RankGroup(const Run &run) {
    const unsigned int rank = mpi::this_mpi_process(run.context->communicator);
    MPI_Comm_split(run.context->communicator,
                   static_cast<int>(rank / run.parameters.sweep.ranks_per_case), 0, &communicator);
  }
  ~RankGroup() { MPI_Comm_free(&communicator); }
  RankGroup(const RankGroup &) = delete;
  RankGroup &operator=(const RankGroup &) = delete;

  MPI_Comm communicator = MPI_COMM_NULL;
};

/// Each group takes the next attempt that has not ended. The first rank keeps the table up to date.
void work_off(const std::vector<Cases::Attempt> &attempts, const Cases &cases, SweepTable &table,
              Run &run) {
  // To look at all cases' files takes a while in a large sweep, so it gets this share of the time
  // at most.
  constexpr double share_for_table = 0.02;
  MPI_Comm all = run.context->communicator;
  const RankGroup group(run);
  const Timers &clock = run.context->timers;
  Screen screen(clock, is_first_rank(group.communicator));
  double next_update = 0;
  {
    Queue queue(all, group.communicator, attempts.size());
    try {
      while (const std::optional<std::size_t> next = queue.take()) {
        const Cases::Attempt &attempt = attempts[*next];
        if (holds_on_first_rank(group.communicator,
                                [&] { return cases.outcome_of(attempt).has_value(); }))
          continue;
        stop_if_requested(group.communicator);
        cases.perform(attempt, group.communicator);
        if (const auto outcome =
                is_first_rank(group.communicator) ? cases.outcome_of(attempt) : std::nullopt) {
          const std::string status = outcome->at("status");
          screen.print_progress(fmt::format("{}, {}: {}", attempt.folder(),
                                            cases.describe(attempt.number),
                                            status.substr(0, status.find_first_of(":;"))));
        }
        if (const double now = clock.seconds_elapsed(); is_first_rank(all) && now > next_update) {
          table.update();
          next_update = now + (clock.seconds_elapsed() - now) / share_for_table;
        }
      }
    } catch (const Interrupted &) {
      // All ranks stop together below.
    }
  }
  MPI_Barrier(all);
  if (is_first_rank(all))
    table.update();
  stop_if_requested(all);
}

/// For the cases that failed from nothing.
std::vector<Cases::Attempt> second_attempts(const Cases &cases, const Run &run) {
  std::vector<std::size_t> pairs;
  for (std::size_t number = 0;
       number < run.parameters.sweep.n_cases() && is_first_rank(run.context->communicator);
       ++number)
    if (const std::optional<std::size_t> helper = cases.helper_for(number))
      pairs.insert(pairs.end(), {number, *helper});
  pairs = mpi::broadcast(run.context->communicator, pairs);
  std::vector<Cases::Attempt> attempts;
  for (std::size_t k = 0; k < pairs.size(); k += 2)
    attempts.push_back({pairs[k], pairs[k + 1]});
  return attempts;
}

void run_sweep(Run &run) {
  const SweepSettings &settings = run.parameters.sweep;
  if (const unsigned int n_ranks = mpi::n_mpi_processes(run.context->communicator);
      n_ranks % settings.ranks_per_case != 0)
    run.context->screen.warn(
        fmt::format("Sweep/Ranks per case is {}, but the last group has only {}.",
                    settings.ranks_per_case, n_ranks % settings.ranks_per_case));
  const Activity activity(run.context->screen, "working through the cases");
  const Cases cases(run);
  SweepTable table(run, cases);
  std::vector<Cases::Attempt> attempts;
  for (std::size_t number = 0; number < settings.n_cases(); ++number)
    attempts.push_back({number});
  work_off(attempts, cases, table, run);
  attempts = second_attempts(cases, run);
  work_off(attempts, cases, table, run);
  if (is_first_rank(run.context->communicator)) {
    for (const Cases::Attempt &attempt : attempts)
      table.prefer(attempt);
    table.update();
  }

  // Only the first rank writes the summary.
  Names swept;
  for (const SweepSettings::Axis &axis : settings.axes)
    swept.push_back(axis.name);
  run.summary.set("parameters", swept);
  run.summary.set("cases", static_cast<unsigned int>(settings.n_cases()), "cases in sweep.csv");
  run.summary.set("converged_cases",
                  table.count_with([](const std::string &status) { return status == "converged"; }),
                  "  converged");
  run.summary.set("cases_without_spiral", table.count_with(Cases::denies_spiral),
                  "  no spiral exists");
}

const RegisterTask sweep_task("sweep", run_sweep);

} // namespace

} // namespace spirula
