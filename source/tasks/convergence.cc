#include <spirula/algorithms/cold_start.h>
#include <spirula/base/errors.h>
#include <spirula/base/progress.h>
#include <spirula/base/timing.h>
#include <spirula/io/table.h>
#include <spirula/tasks/spiral_report.h>
#include <spirula/tasks/tasks.h>

namespace spirula {

namespace {

/// The settings that ask for a multiple of the wave's domain.
Settings with_domain_size(Settings settings, const Geometry &geometry, const double size) {
  using Shape = DomainSettings::Shape;
  DomainSettings &domain = settings.domain;
  domain.shape = geometry.kind == Geometry::Kind::disk  ? Shape::disk
                 : geometry.kind == Geometry::Kind::box ? Shape::box
                                                        : Shape::arm;
  domain.anchor = geometry.anchor;
  domain.radius = size * geometry.reach();
  domain.arm_length =
      domain.shape != Shape::disk && geometry.anchor == Anchor::tip ? domain.radius : 0;
  domain.width *= size;
  domain.height *= size;
  return settings;
}

struct Comparison {
  Run &run;
  /// The best known value of ω.
  double reference;
  Table table{run.directory / "convergence.csv",
              {"unknowns", "omega", "omega_error", "seconds", "strategy", "degree", "domain_size",
               "deviation", "observed_order"}};

  /// Refines with one strategy, adds a row for each cycle, and pictures the last.
  void add_series(const Wave &start, Study &study, const std::string &strategy, const double size) {
    const unsigned int degree = study.settings.mesh.degree;
    const double start_time = seconds_elapsed();
    std::optional<Estimated> last;
    try {
      refine(start, Goal::omega(study.settings), study, [&](const Estimated &cycle) {
        const double unknowns = cycle.wave.space->n_unknowns();
        // In the mean cell size, which goes with 1/√unknowns.
        const double order = last ? 2 * std::log(last->error / cycle.error) /
                                        std::log(unknowns / last->wave.space->n_unknowns())
                                  : std::nan("");
        table.add({unknowns, cycle.wave.omega(), cycle.error, seconds_elapsed() - start_time,
                   strategy, 1. * degree, size, cycle.wave.omega() - reference, order});
        progress("{}, degree {}, size {}: {:>7} unknowns, omega = {:.10g} +- {:.1e}", strategy,
                 degree, size, unknowns, cycle.wave.omega(), cycle.error);
        last = cycle;
      });
    } catch (const NoResult &limit) {
      progress("this series ends short of the tolerance: {}", limit.what());
    }
    if (last)
      picture_spiral(*last, static_cast<double>(run.series.labels.size()), run);
  }
};

} // namespace

void run_convergence(Run &run) {
  const ConvergenceSettings &settings = run.parameters.convergence;
  const Wave start = run.first_wave();
  progress("computing the reference");
  Study careful = run.study;
  careful.settings.mesh = MeshSettings();
  careful.settings.mesh.degree = 6;
  careful.settings.mesh.tolerance = std::max(run.study.settings.mesh.tolerance / 10, 1e-11);
  const Estimated reference = refine(start, Goal::omega(careful.settings), careful);
  picture_spiral(reference, 0, run);
  summarise_spiral(reference, run);

  Comparison comparison{run, reference.wave.omega() + reference.estimate.goal.correction};
  const std::size_t n_series =
      settings.domain_sizes.size() * settings.degrees.size() * settings.strategies.size();
  unsigned int series = 0;
  for (const double size : settings.domain_sizes) {
    Study study = run.study;
    study.settings = with_domain_size(run.study.settings, start.geometry(), size);
    const Wave resized = size == 1 ? start : in_users_domain(start, study);
    study.settings.mesh.max_unknowns = settings.max_unknowns;
    for (const double degree : settings.degrees)
      for (const auto &[name, strategy] : settings.strategies) {
        study.settings.mesh.degree = std::lround(degree);
        study.settings.mesh.refinement = strategy;
        progress("series {} of {}", ++series, n_series);
        comparison.add_series(resized, study, name, size);
      }
  }
}

} // namespace spirula
