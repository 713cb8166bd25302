#include "app/input/task_registry.h"
#include "app/sweep/post.h"
#include "app/sweep/queue.h"
#include "app/sweep/sweep_table.h"
#include "base/interruption.h"
#include "base/memory.h"

namespace spirula {

namespace {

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

/// One launch of a sweep. The first rank keeps the table.
class Sweep {
public:
  explicit Sweep(Run &run)
      : table(run), run(run), all(run.context->communicator), group(run), cases(run),
        scratch(run.directory / "cases" / ".launch"),
        screen(run.context->timers, is_first_rank(group.communicator)) {
    if (is_first_rank(all))
      record_crashes();
    MPI_Barrier(all);
    witness.emplace(scratch, mpi::this_mpi_process(all));
  }

  /// Each group takes the next case that has not ended. Only the first rank's list counts.
  void work_off(const std::vector<CaseStart> &wanted) {
    const std::vector<CaseStart> starts = those_left_of(wanted);
    Queue queue(all, group.communicator, scratch, starts.size());
    Post post(all);
    try {
      while (const std::optional<std::size_t> next = queue.take()) {
        stop_if_requested(group.communicator);
        cases.perform(starts[*next], group.communicator, *witness);
        if (is_first_rank(group.communicator))
          report(*next, starts[*next], post);
        collect(starts, post);
      }
    } catch (const Interrupted &) {
      // All ranks stop together below.
      witness->end();
    }
    post.close();
    collect(starts, post);
    post.finish();
    if (is_first_rank(all))
      table.write();
    stop_if_requested(all);
  }

  void tidy_up() {
    witness.reset();
    MPI_Barrier(all);
    if (std::error_code harmless; is_first_rank(all))
      std::filesystem::remove_all(scratch, harmless);
  }

  SweepTable table;

private:
  void record_crashes() {
    const Witness::Findings findings = Witness::findings_in(scratch);
    for (const auto &[folder, cause] : findings.crashed) {
      cases.record(folder, {Outcome::crashed, "crashed: " + cause});
      run.context->screen.warn(fmt::format(
          "{} has crashed: {}. To try it again, remove that folder and resume.", folder, cause));
    }
    suspects = findings.suspects;
    std::filesystem::remove_all(scratch);
    std::filesystem::create_directories(scratch);
  }

  /// The others go into the table. Those that may have ended the last launch come last.
  std::vector<CaseStart> those_left_of(std::vector<CaseStart> wanted) {
    std::stable_partition(wanted.begin(), wanted.end(), [&](const CaseStart &start) {
      return suspects.count(start.folder()) == 0;
    });
    std::vector<std::size_t> pairs;
    for (std::size_t k = 0; k < wanted.size() && is_first_rank(all); ++k)
      if (const std::optional<CaseResult> result = cases.result_of(wanted[k]))
        table.take_in(wanted[k], *result);
      else
        pairs.insert(pairs.end(),
                     {wanted[k].number, wanted[k].neighbour.value_or(wanted[k].number)});
    pairs = mpi::broadcast(all, pairs);
    std::vector<CaseStart> left;
    for (std::size_t k = 0; k < pairs.size(); k += 2)
      left.push_back(
          {pairs[k], pairs[k + 1] != pairs[k] ? std::optional(pairs[k + 1]) : std::nullopt});
    return left;
  }

  void report(const std::size_t place, const CaseStart &start, Post &post) {
    const std::optional<CaseResult> result = cases.result_of(start);
    if (!result)
      throw std::runtime_error("The summary in " + start.folder() + " cannot be read back.");
    const std::string &status = result->ending.status;
    screen.print_progress(fmt::format("{}, {}: {}", start.folder(), cases.describe(start.number),
                                      status.substr(0, status.find_first_of(":;"))));
    post.send(nlohmann::ordered_json{{"place", place}, {"summary", result->summary}}.dump());
  }

  void collect(const std::vector<CaseStart> &starts, Post &post) {
    // A large table takes a while to write, so it gets this share of the time at most.
    constexpr double share_for_table = 0.02;
    const Timers &clock = run.context->timers;
    while (const auto text = is_first_rank(all) ? post.receive() : std::nullopt) {
      const auto letter = nlohmann::ordered_json::parse(*text);
      table.take_in(starts.at(letter.at("place")), CaseResult(letter.at("summary")));
      if (const double now = clock.seconds_elapsed(); now > next_writing) {
        table.write();
        next_writing = now + (clock.seconds_elapsed() - now) / share_for_table;
      }
    }
  }

  Run &run;
  MPI_Comm all;
  const RankGroup group;
  const Cases cases;
  const Path scratch;
  Screen screen;
  std::optional<Witness> witness;
  std::set<std::string> suspects;
  double next_writing = 0;
};

void run_sweep(Run &run) {
  const SweepSettings &settings = run.parameters.sweep;
  if (const unsigned int n_ranks = mpi::n_mpi_processes(run.context->communicator);
      n_ranks % settings.ranks_per_case != 0)
    run.context->screen.warn(
        fmt::format("Sweep/Ranks per case is {}, but the last group has only {}.",
                    settings.ranks_per_case, n_ranks % settings.ranks_per_case));
  const Activity activity(run.context->screen, "working through the cases");
  share_memory_with(run.context->communicator);
  Sweep sweep(run);
  std::vector<CaseStart> from_nothing, from_neighbours;
  for (std::size_t number = 0; number < settings.n_cases(); ++number)
    from_nothing.push_back({number});
  sweep.work_off(from_nothing);
  for (std::size_t number = 0; number < settings.n_cases(); ++number)
    if (const std::optional<std::size_t> helper = sweep.table.helper_for(number))
      from_neighbours.push_back({number, helper});
  sweep.work_off(from_neighbours);
  sweep.tidy_up();

  // Only the first rank writes the summary.
  run.summary.set("parameters", names_in(settings.axes));
  run.summary.set("cases", static_cast<unsigned int>(settings.n_cases()), "cases in sweep.csv");
  run.summary.set("converged_cases", sweep.table.count_of(Outcome::converged), "  converged");
  run.summary.set("cases_without_spiral", sweep.table.count_of(Outcome::no_spiral),
                  "  no spiral exists");
  const unsigned int n_crashed = sweep.table.count_of(Outcome::crashed);
  run.summary.set("crashed_cases", n_crashed, n_crashed > 0 ? "  crashed" : "");
}

const Register<Task> sweep_task("sweep", run_sweep);

} // namespace

} // namespace spirula
