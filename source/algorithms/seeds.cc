#include <spirula/algorithms/meshing.h>
#include <spirula/algorithms/seeds.h>
#include <spirula/analysis/core.h>
#include <spirula/frozen/stationary.h>
#include <spirula/geometry/box.h>
#include <spirula/geometry/disk.h>
#include <spirula/geometry/ring.h>

namespace spirula {

namespace {

/// Fronts move while a sketch relaxes, so its mesh is uniform.
Wave on_uniform_mesh(const Sketch &sketch, const std::shared_ptr<const Geometry> &geometry,
                     const double cells_in_lengths, const Settings &settings) {
  Fineness fineness{Study::rough_degree, 1e9};
  fineness.largest_cell = cells_in_lengths * sketch.wave.scales().length;
  fineness.max_unknowns = settings.mesh.max_unknowns;
  return remeshed(sketch.wave, geometry, sketch.fields, fineness);
}

Wave in_medium_of(const WaveTrain &train, const Settings &settings) {
  Wave wave = train.wave();
  wave.sense = settings.model.sense;
  wave.scalars.shape.clear();
  wave.boundary.activator = ActivatorCondition::neumann;
  return wave;
}

} // namespace

Sketch sketch_spiral(WaveTrain train, const Settings &settings) {
  // Spirals with small cores have wavelengths of about 35 D/c, in most models.
  for (unsigned int round = 0; round < 8 && std::abs(train.wavelength() / train.unit() - 35) > 3;
       ++round) {
    WaveTrain shorter = train;
    const double length = 35 * train.unit();
    if (!shorter.set_wavelength(round == 0 ? std::max(length, 2.2 * train.width())
                                           : std::sqrt(length * train.wavelength())))
      break;
    train = shorter;
  }

  Wave wave = in_medium_of(train, settings);
  wave.scalars.frame = {wave.sense * 2 * pi / train.period(), Direction()};
  wave.set_far_speed(train.speed());
  wave.boundary.activator = ActivatorCondition::involute;
  return {wave, [train, sense = wave.sense](const std::vector<Point> &points) {
            const Wave &line = train.wave();
            const double circle = train.wavelength() / (2 * pi);
            std::vector<Point> phases;
            for (const Point &point : points) {
              const double angle = std::atan2(point[1], sense * point[0]);
              const double slope = point.norm() / circle;
              const double lag = std::hypot(slope, 1.5) - 1.5;
              phases.emplace_back(circle * (angle + lag) / line.scalars.shape[0], 0);
            }
            Matrix values = line.sampler()(phases);
            const std::array<double, 2> tip = line.medium->tip(line.scalars);
            for (unsigned int k = 0; k < points.size(); ++k)
              for (unsigned int i = 0; i < values.n(); ++i) {
                const double core = i < 2 ? tip[i] : line.excitation->recovered[i];
                values(k, i) =
                    core + std::tanh(2 * points[k].norm() / circle) * (values(k, i) - core);
              }
            return values;
          }};
}

Sketch sketch_finger(const WaveTrain &pulse, const Settings &settings) {
  Wave wave = in_medium_of(pulse, settings);
  wave.scalars.frame = {0, Point(wave.sense * pulse.speed(), 0)};
  const double width = pulse.width();
  return {wave, [pulse, width, sense = wave.sense](const std::vector<Point> &points) {
            const Wave &line = pulse.wave();
            const auto &ring = dynamic_cast<const Ring &>(line.geometry());
            const double edge = 1.5 * line.scales().length;
            std::vector<Point> phases;
            for (const Point &point : points) {
              // The tip lies about midway between front and back, and the front bends round to it.
              const double lead = width * (0.3 + 0.3 * std::tanh(-point[1] / width));
              phases.emplace_back(std::clamp((sense * point[0] - lead) / line.scalars.shape[0],
                                             ring.begin, ring.end),
                                  0);
            }
            Matrix values = line.sampler()(phases);
            for (unsigned int k = 0; k < points.size(); ++k)
              for (unsigned int i = 0; i < values.n(); ++i) {
                const double rest = line.excitation->recovered[i];
                values(k, i) = rest + (values(k, i) - rest) /
                                          (1 + std::exp(points[k][1] / edge - (i == 0 ? 0 : 2)));
              }
            return values;
          }};
}

std::optional<Wave> seed_spiral(const WaveTrain &train, Study &study) {
  const Settings &settings = study.settings;
  const Sketch sketch = sketch_spiral(train, settings);
  const double wavelength = 2 * pi * sketch.wave.involute_offset;
  Wave wave = on_uniform_mesh(sketch, std::make_shared<Disk>(0.65 * wavelength, Anchor::core), 12,
                              settings);
  Closure closure;
  closure.phase = Phase::templated;
  if (!relax(wave, closure, settings.solver) || !study.solve(wave, closure, 0.02).converged ||
      wave.sense * wave.omega() <= 0)
    return std::nullopt;
  return wave;
}

void tune_weakness(WaveTrain &train, const Scalar &parameter, const double weakness) {
  // The secant method, in steps that shrink where the waves end.
  double step = 0.05 * train.wave().scale_of(parameter), boldness = 0.4;
  for (unsigned int round = 0; round < 30 && boldness > 2e-3; ++round) {
    if (std::abs(train.weakness() / weakness - 1) < 0.04)
      return;
    Scalars tuning = train.wave().scalars;
    tuning[parameter] += step;
    WaveTrain changed = train;
    if (!train.wave().medium->admits(tuning) || !changed.set_tuning(tuning)) {
      step /= round == 0 ? -1 : 3;
      boldness = round == 0 ? boldness : std::abs(step) / train.wave().scale_of(parameter);
      continue;
    }
    step *=
        std::log(weakness / changed.weakness()) / std::log(changed.weakness() / train.weakness());
    train = changed;
    if (std::isnan(step))
      return;
    const double longest = boldness * train.wave().scale_of(parameter);
    step = std::clamp(step, -longest, longest);
  }
}

std::optional<Wave> seed_finger(const Scalar &parameter, Study &study) {
  const Settings &settings = study.settings;
  WaveTrain pulse = study.train();
  if (!pulse.make_solitary() ||
      !(pulse.set_tuning(settings.model.tuning) || parameter.kind == Scalar::Kind::excitability))
    return std::nullopt;

  for (const double weakness : {0.45, 0.38, 0.52, 0.3}) {
    tune_weakness(pulse, parameter, weakness);
    const Sketch sketch = sketch_finger(pulse, settings);
    const double unit = pulse.unit();
    const double left = sketch.wave.sense > 0 ? 24 : 16;
    const auto box =
        std::make_shared<Box>(unit * Point(-left, -20), unit * Point(40 - left, 12), Anchor::tip);
    Wave wave = on_uniform_mesh(sketch, box, 9, settings);
    Closure closure;
    closure.phase = Phase::sliding;
    if (!relax(wave, closure, settings.solver) || !find_tip(wave))
      continue;
    // The finger grows or retracts at the speed μ3. Bring that to zero, in halves if need be.
    const auto slow_to = [&](const double growth) {
      return study.solve(wave, closure.exchanging(parameter, wave, Scalar::velocity(1), growth))
          .converged;
    };
    for (unsigned int round = 0; round < 6; ++round) {
      if (slow_to(0)) {
        wave.scalars.frame.omega = 0;
        study.train() = pulse;
        return wave;
      }
      if (!slow_to(0.7 * wave.frame().velocity[1]))
        break;
    }
  }
  return std::nullopt;
}

} // namespace spirula
