#pragma once

// What `Task = continuation` measures at the points of a branch of flowers.

#include "app/reports/run.h"
#include "waves/flowers/orbit_branch.h"

namespace spirula {

/// Refines the points of such a branch, and writes each to `branch.csv`, ParaView and the
/// checkpoint.
class OrbitRecord {
public:
  /// Takes up the rows of the checkpoint, if the run resumes and had any.
  OrbitRecord(const Scalar &parameter, Run &run);

  void add(OrbitBranch &branch, bool is_listed);
  /// A listed value that has no meander.
  void skip(double value) { listed.push_back(value); }
  /// Puts the last point into the summary.
  void summarise(const OrbitBranch &branch);

  unsigned int n_rows() const { return run.series.labels.size(); }
  std::size_t n_listed() const { return listed.size(); }

private:
  void note_frequency(const OrbitBranch &branch);

  Scalar parameter;
  std::string name;
  Run &run;
  Table table;
  std::vector<double> listed;
  /// The last point's value and ν, and the first resonance's value and error.
  std::vector<double> frequency, resonance;
  std::optional<Meander> last;
};

} // namespace spirula
