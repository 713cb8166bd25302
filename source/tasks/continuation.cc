#include <spirula/analysis/core.h>
#include <spirula/tasks/branch_record.h>
#include <spirula/tasks/tasks.h>

namespace spirula {

namespace {

void visit_values(Branch &branch, BranchRecord &record, const ContinuationSettings &settings) {
  const std::vector<double> &done = record.listed_values();
  while (done.size() < settings.values.size()) {
    branch.go_to(settings.values[done.size()], [&] {
      if (settings.reports_every_step)
        record.add(branch, false);
    });
    record.add(branch, true);
  }
}

void follow_to_end(Branch &branch, BranchRecord &record, const ContinuationSettings &settings,
                   const bool in_plane) {
  constexpr unsigned int steps_past_fold = 2;
  if (record.n_rows() == 0)
    record.add(branch, false);
  while (record.n_rows() < settings.max_points && branch.steps_since_fold < steps_past_fold &&
         !(in_plane && core_of(branch.wave()).radius > settings.largest_core)) {
    branch.step();
    record.add(branch, false);
  }
}

} // namespace

void run_continuation(Run &run) {
  const ContinuationSettings &settings = run.parameters.continuation;
  const Scalar parameter = settings.parameter_in(run.study.settings.model);
  BranchRecord record(parameter, run);
  Branch branch(run.first_wave(), parameter, settings.direction, run.study);
  if (run.resumed)
    branch.restore(run.resumed->numbers.at("branch"));

  if (settings.values.empty())
    follow_to_end(branch, record, settings, run.study.settings.domain.is_plane());
  else
    visit_values(branch, record, settings);
  record.summarise(branch);
}

} // namespace spirula
