#include <spirula/base/errors.h>

#include "app/input/task_registry.h"
#include "app/io/table.h"
#include "app/reports/spiral_report.h"
#include "waves/start/cold_start.h"

namespace spirula {

namespace {

struct Comparison {
  Run &run;
  /// The best known value of ω.
  double reference;
  Table table =
      run.make_table("convergence.csv", {"unknowns", "omega", "omega_error", "seconds", "strategy",
                                         "degree", "domain_size", "deviation", "observed_order"});

  /// Refines with one strategy, adds a row for each cycle, and pictures the last.
  void add_series(const Wave &start, Problem &problem, const std::string &strategy,
                  const double size) {
    const unsigned int degree = problem.settings.mesh.degree;
    const double start_time = run.context->timers.seconds_elapsed();
    std::optional<Estimated> last;
    try {
      refine(start, Goal::omega(problem.settings), problem, [&](const Estimated &cycle) {
        const double unknowns = cycle.wave.space->n_unknowns();
        // In the mean cell size, which goes with 1/√unknowns.
        const double order = last ? 2 * std::log(last->error.total() / cycle.error.total()) /
                                        std::log(unknowns / last->wave.space->n_unknowns())
                                  : no_value;
        table.add({unknowns, cycle.wave.omega(), cycle.error.total(),
                   run.context->timers.seconds_elapsed() - start_time, strategy, 1. * degree, size,
                   cycle.wave.omega() - reference, order});
        run.context->progress("{}, degree {}, size {}: {:>7} unknowns, omega = {:.10g} +- {:.1e}",
                              strategy, degree, size, unknowns, cycle.wave.omega(),
                              cycle.error.total());
        last = cycle;
      });
    } catch (const NoResult &limit) {
      run.context->progress("this series ends short of the tolerance: {}", limit.what());
    }
    if (last)
      picture_spiral(*last, static_cast<double>(run.series.labels.size()), run);
  }
};

void run_convergence(Run &run) {
  const ConvergenceSettings &settings = run.parameters.convergence;
  const Wave start = run.first_wave();
  run.context->progress("computing the reference");
  Problem careful = run.problem;
  careful.settings.mesh = MeshSettings();
  careful.settings.mesh.degree = 6;
  careful.settings.mesh.tolerance = std::max(run.problem.settings.mesh.tolerance / 10, 1e-11);
  const Estimated reference = refine(start, Goal::omega(careful.settings), careful);
  picture_spiral(reference, 0, run);
  summarise_spiral(reference, run);

  Comparison comparison{run, reference.wave.omega() + reference.estimate.goal.correction};
  const std::size_t n_series =
      settings.domain_sizes.size() * settings.degrees.size() * settings.strategies.size();
  unsigned int series = 0;
  for (const double size : settings.domain_sizes) {
    Problem problem = run.problem;
    problem.settings.domain = run.problem.settings.domain.scaled_from(start.domain(), size);
    const Wave resized = size == 1 ? start : in_users_domain(start, problem);
    problem.settings.mesh.max_unknowns = settings.max_unknowns;
    for (const double degree : settings.degrees)
      for (const auto &[name, strategy] : settings.strategies) {
        problem.settings.mesh.degree = std::lround(degree);
        problem.settings.mesh.refinement = strategy;
        run.context->progress("series {} of {}", ++series, n_series);
        comparison.add_series(resized, problem, name, size);
      }
  }
}

const Register<Task> convergence_task("convergence", run_convergence);

} // namespace

} // namespace spirula
