#pragma once

// What is reported during an evolution.

#include "app/io/table.h"
#include "app/reports/run.h"
#include "waves/evolution/evolution.h"
#include "waves/evolution/tip_path.h"

namespace spirula {

/// Writes an evolution to `evolution.csv`, ParaView and the checkpoint, and takes it up from there.
class EvolutionRecord {
public:
  explicit EvolutionRecord(Run &run);

  /// In the checkpoint of a run that resumes.
  Motion saved_motion() const;

  /// Finds the tip, and adds a row.
  void track(Evolution &evolution);
  void picture(Evolution &evolution);
  void save(const Motion &motion);

  /// Reports ω and r_c if the tip has come to turn uniformly, and they meet the tolerance.
  void summarise(Evolution &evolution);

private:
  Run &run;
  Table table;
  /// Of the tip, or of the front's foot while that is on a hole.
  TipPath path;
};

} // namespace spirula
