#include <spirula/algorithms/evolution.h>
#include <spirula/algorithms/initial_fields.h>
#include <spirula/analysis/core.h>
#include <spirula/base/errors.h>
#include <spirula/base/progress.h>
#include <spirula/frozen/stationary.h>

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

/// On a disk. The wave's `sense` stays.
Wave mirror_image(const Wave &wave, const MeshSettings &settings) {
  Wave image = wave;
  image.scalars.frame = {-wave.omega(), Point(-wave.frame().velocity[0], wave.frame().velocity[1])};
  const Sampler mirrored = [&](std::vector<Point> points) {
    for (Point &point : points)
      point[0] = -point[0];
    return wave.sampler()(points);
  };
  return remeshed(image, wave.space->geometry, mirrored,
                  fineness_for(wave, wave.geometry(), Study::rough_degree, settings));
}

} // namespace

Sketch sketch_from_formulas(const Settings &settings) {
  Wave wave = settings.blank_wave();
  wave.boundary.activator = ActivatorCondition::neumann;
  return {wave, [model = settings.model](const std::vector<Point> &points) {
            Matrix values(points.size(), model.medium->n_species());
            for (unsigned int k = 0; k < points.size(); ++k) {
              const Point &p = points[k];
              const std::array variables{p[0], p[1], p.norm(), std::atan2(p[1], p[0])};
              std::copy(variables.begin(), variables.end(), model.initial_fields->variables());
              model.initial_fields->evaluate(&values(k, 0));
            }
            const bool is_finite = points.empty() || std::isfinite(values.frobenius_norm());
            if (dealii::Utilities::MPI::min(is_finite ? 1 : 0, MPI_COMM_WORLD) == 0)
              throw InputError(
                  "Model/Initial fields are not finite numbers everywhere in the domain.");
            return values;
          }};
}

std::optional<Wave> seed_from_formulas(const DomainSettings &domain, const Study &study) {
  Study own = study;
  const Wave blank = own.settings.blank_wave();
  own.settings.mesh = MeshSettings();
  own.settings.mesh.tolerance = 0.1;
  own.settings.boundary.activator = ActivatorCondition::neumann;
  own.settings.domain.shape = DomainSettings::Shape::disk;
  own.settings.domain.radius =
      domain.shape == DomainSettings::Shape::disk ? domain.radius : 50 * blank.scales().length;

  // A few turns in the laboratory show where the spiral is, and how it moves.
  EvolveSettings evolve;
  evolve.freezing = Freezing::off;
  evolve.end_time = 3 * blank.excitation->duration + 5 * blank.scales().slow_time();
  const Motion start = Evolution::begin(std::nullopt, evolve, own);
  Evolution evolution(start, Evolution::time_step_for(start.now, evolve), evolve, own);
  evolution.finish();
  evolve.freezing = Freezing::minimal;
  Evolution frozen(evolution.motion, evolution.time_step, evolve, own);
  frozen.advance();

  Wave wave = frozen.motion.now;
  Closure closure;
  closure.phase = Phase::templated;
  if (!find_tip(wave) || !relax(wave, closure, own.settings.solver, 150))
    return std::nullopt;
  if (wave.sense * wave.omega() < 0) {
    progress("the spiral has the other Model/Chirality: taking its mirror image");
    wave = mirror_image(wave, own.settings.mesh);
  }
  return own.solve(wave, closure, 0.02).converged ? std::optional(wave) : std::nullopt;
}

} // namespace spirula
