#include "waves/sketches/sketches.h"

#include <spirula/base/errors.h>

#include "discretization/frozen/core.h"
#include "discretization/frozen/stationary.h"
#include "discretization/meshes/meshing.h"
#include "model/formulas/initial_fields.h"

namespace spirula {

namespace {

Wave in_medium_of(const WaveTrain &train, const Settings &settings) {
  Wave wave = train.wave();
  wave.sense = settings.model.sense;
  wave.arms = settings.model.arms;
  wave.scalars.shape.clear();
  wave.boundary.activator = ActivatorCondition::neumann;
  return wave;
}

/// Near the centre, W = core + tanh(2mr/r_I)^m (W - core), for m arms.
void blend_into_core(const State &core, const Wave &wave, const std::vector<Point> &points,
                     Matrix &values) {
  for (unsigned int k = 0; k < points.size(); ++k) {
    const double share =
        std::pow(std::tanh(2 * wave.arms * points[k].norm() / wave.involute_offset), wave.arms);
    for (unsigned int i = 0; i < values.n(); ++i)
      values(k, i) = core[i] + share * (values(k, i) - core[i]);
  }
}

/// The pulse below the x axis, and rest above it.
Matrix cut_in_half(const WaveTrain &pulse, const double width, const int sense,
                   const std::vector<Point> &points) {
  // The tip lies about midway between front and back, and the front bends round to it.
  constexpr double lead_at_tip = 0.3, further_lead = 0.3;
  // The other species reach this many step widths further, so that their contour crosses the
  // activator's and makes a tip.
  constexpr double overhang = 2;
  const Wave &line = pulse.wave();
  std::vector<Point> phases;
  for (const Point &point : points) {
    const double lead = width * (lead_at_tip + further_lead * std::tanh(-point[1] / width));
    phases.emplace_back(std::clamp((sense * point[0] - lead) / line.scalars.shape[0],
                                   pulse.ring().begin, pulse.ring().end),
                        0);
  }
  Matrix values = line.sampler()(phases);
  for (unsigned int k = 0; k < points.size(); ++k)
    for (unsigned int i = 0; i < values.n(); ++i) {
      const double rest = line.excitation->recovered[i];
      const double height =
          points[k][1] / line.scales().step_width() - (i == line.medium->activator ? 0 : overhang);
      values(k, i) = rest + (values(k, i) - rest) * smooth_step(height);
    }
  return values;
}

} // namespace

Matrix initial_fields_at(const std::vector<Point> &points, const ModelSettings &model,
                         MPI_Comm communicator) {
  Matrix values = pointwise(model.medium->n_species(), [&](const Point &point) {
    return model.initial_fields->at(point);
  })(points);
  const bool is_finite = points.empty() || std::isfinite(values.frobenius_norm());
  if (!on_all_ranks(is_finite, communicator))
    throw InputError("Model/Initial fields are not finite numbers everywhere in the domain.");
  return values;
}

Wave Sketch::on(const DomainPointer &domain, const MeshCriteria &criteria) const {
  Wave placed = wave;
  placed.scalars.shape = domain->undeformed_shape();
  return remeshed(placed, domain, fields, criteria);
}

WaveTrain shortened_for_spiral(WaveTrain train) {
  // In decay lengths D/c, that is much the same in most models: Barkley's has 32 at its defaults.
  constexpr double usual_wavelength = 35;
  // A medium may be slow to recover, and a spiral keeps well away from the shortest train.
  // Barkley's have three quarters of the top speed.
  constexpr double least_share_of_speed = 0.75;
  // A phase wave has no front, and was seen at a likely wavelength.
  if (train.wave().excitation->is_phase_wave)
    return train;
  // An oscillator's trains have no top speed, and the one that was seen may be too short.
  const bool oscillates = train.wave().excitation->period > 0;
  if (const double wanted = usual_wavelength * train.decay_length();
      oscillates && train.wavelength() < wanted)
    std::ignore = train.set_wavelength(wanted);
  train.shorten(oscillates ? 0 : least_share_of_speed, usual_wavelength);
  return train;
}

Sketch sketch_winding(const WaveTrain &train, const double circle, const Settings &settings,
                      const std::function<double(double)> &lag) {
  Wave wave = in_medium_of(train, settings);
  wave.scalars.frame = {wave.sense * train.speed() / circle, Direction()};
  train.describe_far_field(wave);
  wave.boundary.activator = ActivatorCondition::involute;
  const double arc_per_angle = wave.arms * train.ring().reach() / (2 * pi);
  return {wave,
          [=, sense = wave.sense, outwards = wave.phase_direction](std::vector<Point> points) {
            for (Point &point : points) {
              const double angle = std::atan2(point[1], sense * point[0]);
              point = Point(arc_per_angle * (angle + outwards * lag(point.norm() / circle)), 0);
            }
            return train.wave().sampler()(points);
          }};
}

Sketch sketch_spiral(const WaveTrain &long_train, const Settings &settings) {
  const WaveTrain train = shortened_for_spiral(long_train);
  const double circle = settings.model.arms * train.wavelength() / (2 * pi);
  const Sketch wound = sketch_winding(train, circle, settings, [](const double radius) {
    // The lag has the slope 1 far out, and starts flat over this many r_I, as an involute's does.
    constexpr double rounding = 1.5;
    return std::hypot(radius, rounding) - rounding;
  });
  State core = wound.wave.excitation->recovered;
  for (unsigned int k = 0; k < 2; ++k)
    core[wound.wave.tip().species[k]] = wound.wave.tip().levels[k];
  return {wound.wave, [wound, core](const std::vector<Point> &points) {
            Matrix values = wound.fields(points);
            blend_into_core(core, wound.wave, points, values);
            return values;
          }};
}

Sketch sketch_finger(const WaveTrain &pulse, const Settings &settings) {
  Wave wave = in_medium_of(pulse, settings);
  wave.scalars.frame = {0, Point(wave.sense * pulse.speed(), 0)};
  return {wave,
          [pulse, width = pulse.width(), sense = wave.sense](const std::vector<Point> &points) {
            return cut_in_half(pulse, width, sense, points);
          }};
}

Sketch sketch_from_formulas(const Problem &problem) {
  Wave wave = problem.blank_wave();
  wave.boundary.activator = ActivatorCondition::neumann;
  return {wave, [model = problem.settings.model,
                 context = problem.context](const std::vector<Point> &points) {
            return initial_fields_at(points, model, context->communicator);
          }};
}

Wave on_uniform_mesh(const Sketch &sketch, const DomainPointer &domain, const double cell_size,
                     const Settings &settings) {
  MeshCriteria criteria{Problem::rough_degree, infinity};
  criteria.largest_cell = cell_size * sketch.wave.scales().length;
  criteria.max_unknowns = settings.mesh.max_unknowns;
  return sketch.on(domain, criteria);
}

Wave mirror_image(const Wave &wave, const MeshSettings &settings) {
  Wave image = wave;
  image.scalars.frame = {-wave.omega(), Point(-wave.frame().velocity[0], wave.frame().velocity[1])};
  const Sampler mirrored =
      composed(wave.sampler(), [](const Point &point) { return Point(-point[0], point[1]); });
  return remeshed(image, wave.shared_domain(), mirrored,
                  criteria_for(wave, wave.domain(), Problem::rough_degree, settings));
}

std::optional<Wave> relaxed_to_spiral(Wave wave, Problem &problem, const unsigned int most_steps) {
  const Closure closure{Phase::templated};
  if (!relax(wave, closure, problem.settings.solver, most_steps))
    return std::nullopt;
  // A phase wave's frequency may have another sign than that of the train in its sketch.
  if (wave.sense * wave.omega() < 0 && wave.excitation->is_phase_wave)
    wave = mirror_image(wave, problem.settings.mesh);
  if (!problem.solve(wave, closure, Problem::seed_tolerance).converged ||
      wave.sense * wave.omega() <= 0 || count_arms(wave) != wave.arms ||
      (wave.domain().has_translation_symmetry() && !find_core(wave)))
    return std::nullopt;
  return wave;
}

} // namespace spirula
