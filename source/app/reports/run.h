#pragma once

// What a task works with: its problem, its output directory, its checkpoint and its summary.

#include "app/input/parameters.h"
#include "app/io/checkpoint.h"
#include "app/io/output_directory.h"
#include "app/io/series.h"
#include "app/io/summary.h"
#include "app/io/table.h"
#include "base/watchdog.h"
#include "waves/spirals/problem.h"

namespace spirula {

/// One task's input and output.
struct Run {
  /// Reads and checks the checkpoints that the run needs, and changes no result. Unless it is only
  /// a check, it first locks an output directory that exists, and surveys the medium. Throws
  /// InputError.
  Run(const std::shared_ptr<Context> &context, Parameters given, bool resume, bool only_checks);

  /// Performs the task, and leaves a summary that says how it ended. Rethrows what stopped it.
  void perform();

  std::optional<Wave> saved_wave() const {
    return saved ? std::optional(saved->waves[0]) : std::nullopt;
  }

  /// Lets go of the checkpoint, and takes up `Start from` in its place.
  void start_afresh();

  /// The wave to resume from, or else a stationary one on a rough mesh.
  Wave first_wave();

  /// Replaces the checkpoint. Adds the parameters and the labels of the series to it.
  void save(Checkpoint checkpoint) const;
  /// Bounds what a kill loses, or a signal that comes in the middle of a long step. Collective.
  bool save_is_due() const;

  /// These results are final, so the summary is to have them even if the run is cut short.
  void keep(const Summary &results);

  /// An empty table in the output directory.
  Table make_table(const std::string &name, const Names &columns) const;
  /// The same with the rows that the checkpoint has under a key, if the run resumes.
  Table resumed_table(const std::string &name, const Names &columns,
                      const std::string &key = "table") const;
  /// Empty unless the run resumes, and from a release that saved them.
  std::vector<double> resumed_numbers(const std::string &key) const;

  const std::shared_ptr<Context> context;
  Parameters parameters;
  const Path directory;
  Problem problem;
  Series series;
  Summary summary;

  /// The state to carry on from, if the run resumes and had come far enough to have one.
  std::optional<Checkpoint> resumed;
  /// What `Start from` names. It has a wave.
  std::optional<Checkpoint> saved;

private:
  bool has_checkpoint_in(const Path &place) const;
  void take_up_checkpoint();
  bool starts_from_own_directory() const;
  Checkpoint latest_own_start() const;
  void prepare_directory();
  void describe_run(Summary &target) const;
  void write_summary(Summary &written) const;
  void write_failure(const Ending &ending);

  Summary kept;
  bool has_checkpoint = false;
  mutable double seconds_when_saved = 0;
  std::optional<DirectoryLock> lock;
  Watchdog watchdog;
};

} // namespace spirula
