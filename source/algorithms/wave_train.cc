#include <spirula/algorithms/wave_train.h>
#include <spirula/analysis/roughness.h>
#include <spirula/base/errors.h>
#include <spirula/frozen/front.h>
#include <spirula/frozen/stationary.h>
#include <spirula/geometry/ring.h>
#include <spirula/geometry/spaces.h>

#include <fmt/core.h>

namespace spirula {

namespace {

constexpr unsigned int ring_degree = 8;

/// The speed's error goes with the square of this.
constexpr double ring_roughness = 1e-5;

/// A pattern this much slower than a front is a standing one.
constexpr double standing = 0.02;

constexpr double max_pulse_cells = 1000;

/// Cells of the front's size across the pulse, which grow ahead of it and behind.
std::shared_ptr<const Space> ring_space(const Wave &wave, const double length, const double speed,
                                        const double width) {
  const double cell = 8 * wave.scales().length;
  const double ahead = std::min(length / 5, 25 * wave.diffusion(0) / speed);
  if (!(width < max_pulse_cells * cell))
    throw NoResult(
        fmt::format("The pulse is more than {} times as wide as its front, which is beyond "
                    "this program's limit. Bring the species' time scales closer together.",
                    max_pulse_cells));
  std::vector<double> ends{0};
  const auto extend = [&](const double end, const double uniform) {
    for (double x = 0; x < std::abs(end);) {
      const double step = std::max(cell, 0.5 * (x - uniform));
      x = x + 1.3 * step < std::abs(end) ? x + step : std::abs(end);
      ends.push_back(std::copysign(x, end));
    }
  };
  extend(ahead, 0);
  extend(ahead - length, 1.3 * width);
  std::sort(ends.begin(), ends.end());
  return make_ring_space(ends, ring_degree, wave.medium->n_species());
}

/// The excitation at a point, laid out in space at a likely speed.
Wave sketch_train(Wave wave) {
  const Excitation &excitation = *wave.excitation;
  const Scales &scales = wave.scales();
  // A medium's own oscillation is nearly a wave already, if that is long and so fast.
  const bool oscillates = excitation.period > 0;
  const double speed = (oscillates ? 4 : 1.05) * excitation.speed;
  const double recovery = (excitation.recovery_rate > 0 ? 12 : 3) * scales.slow_time();
  const double length =
      speed * (oscillates ? excitation.period : 2 * excitation.duration + recovery);
  const double width = oscillates ? length / 1.3 : speed * excitation.duration;
  wave.scalars.frame = {0, Point(speed, 0)};
  wave.scalars.shape = {1};
  return wave.on(ring_space(wave, length, speed, 1.3 * width),
                 [&](const std::vector<Point> &points) {
                   const auto step = [&](const double x) {
                     return 1 / (1 + std::exp(x / (1.5 * scales.length)));
                   };
                   const double rest = excitation.recovered[0];
                   const double plateau = excitation.at(0.7 * excitation.duration)[0];
                   Matrix values(points.size(), wave.medium->n_species());
                   for (unsigned int k = 0; k < points.size(); ++k) {
                     const double x = points[k][0];
                     std::copy_n(excitation.at(-x / speed).begin(), values.n(), &values(k, 0));
                     if (!oscillates)
                       values(k, 0) = rest + (plateau - rest) * step(x) * step(-x - width);
                   }
                   return values;
                 });
}

} // namespace

WaveTrain::WaveTrain(const Wave &blank, const SolverSettings &settings) : settings(settings) {
  this->settings.preconditioner = SolverSettings::Preconditioner::automatic;
  this->settings.max_newton_steps = 10;
  for (const double factor : {1., 2., 5., 15., 0.3}) {
    Wave guess = blank;
    guess.sense = 1;
    guess.scalars.excitability *= factor;
    try {
      guess.retune();
    } catch (const NoResult &) {
      continue;
    }
    guess = sketch_train(guess);
    if (relax(guess, {}, this->settings, 150) && accept(guess))
      return;
  }
  throw NoResult("No wave travels in this medium, even when the activator is made faster. Check "
                 "the model's constants and Model/Diffusion.");
}

bool WaveTrain::accept(Wave guess, const Closure &closure) {
  for (unsigned int round = 0; round < 8; ++round) {
    if (!solve(guess, closure, 1e-7, settings).converged ||
        !(guess.frame().velocity[0] > standing * guess.excitation->speed))
      return false;
    std::vector<bool> flags;
    for (const double roughness : roughness_of(guess))
      flags.push_back(roughness > ring_roughness);
    if (std::find(flags.begin(), flags.end(), true) == flags.end())
      break;
    guess = guess.on(guess.space->refined(flags));
  }
  train = guess;
  return true;
}

double WaveTrain::width() const {
  const auto &ring = dynamic_cast<const Ring &>(train.geometry());
  const auto back = find_upstroke(train, Point(ring.begin, 0), Point());
  return back ? -(*back)[0] * train.scalars.shape[0] : wavelength() / 2;
}

Wave WaveTrain::with_length(const double length) const {
  const auto &ring = dynamic_cast<const Ring &>(train.geometry());
  const double stretch = train.scalars.shape[0];
  Wave guess =
      train.on(ring_space(train, length, speed(), width()), [&](std::vector<Point> points) {
        std::vector<double> beyond;
        for (Point &point : points) {
          beyond.push_back(std::max(stretch * ring.begin - point[0], 0.));
          point[0] = length > 1.001 * wavelength()
                         ? std::clamp(point[0] / stretch, ring.begin, ring.end)
                         : point[0] / stretch;
        }
        Matrix values = train.sampler()(points);
        for (unsigned int k = 0; k < points.size(); ++k)
          for (unsigned int i = 0; i < values.n(); ++i)
            values(k, i) += (train.excitation->recovered[i] - values(k, i)) *
                            (1 - std::exp(-train.excitation->recovery_rate * beyond[k] / speed()));
        return values;
      });
  guess.scalars.shape = {1};
  return guess;
}

bool WaveTrain::walk(const double first_step, const std::function<bool(double)> &attempt) {
  double share = 0;
  for (double step = std::min(first_step, 1.); share < 1;) {
    const double next = share + 1.2 * step < 1 ? share + step : 1;
    if (attempt(next)) {
      share = next;
      step *= 1.5;
    } else if ((step = (next - share) / 3) < 1e-3 * std::min(first_step, 1.)) {
      return false;
    }
  }
  return true;
}

bool WaveTrain::set_tuning(const Tuning &tuning) {
  const Tuning from = train.scalars;
  if (from.constants == tuning.constants && from.excitability == tuning.excitability)
    return true;
  return walk(1, [&](const double share) {
    Wave guess = with_length(wavelength());
    const auto between = [share](double a, double b) {
      return share < 1 ? a + share * (b - a) : b;
    };
    guess.scalars.excitability = between(from.excitability, tuning.excitability);
    std::transform(from.constants.begin(), from.constants.end(), tuning.constants.begin(),
                   guess.scalars.constants.begin(), between);
    try {
      guess.retune();
    } catch (const NoResult &) {
      return false;
    }
    return (share == 1 && accept(guess)) || (relax(guess, {}, settings, 25) && accept(guess));
  });
}

bool WaveTrain::set_wavelength(const double wavelength) {
  const double from = this->wavelength();
  const double growth = std::log(wavelength / from);
  return walk(1, [&](const double share) {
    Wave guess = with_length(from * std::exp(share * growth));
    return accept(guess) || (relax(guess, {}, settings, 25) && accept(guess));
  });
}

double WaveTrain::solitary_period() const {
  return train.excitation->duration + 30 / train.excitation->recovery_rate;
}

bool WaveTrain::set_period(double period) {
  period = std::min(period, solitary_period());
  Closure closure;
  closure.extra = Scalar::shape(0);
  const auto stretch_to = [&](const double target) {
    closure.constraint = [ratio = train.geometry().reach() / target,
                          scale = speed()](const Scalars &scalars) {
      return (ratio * scalars.shape[0] - scalars.frame.velocity[0]) / scale;
    };
    return accept(train, closure);
  };
  for (unsigned int round = 0; round < 12; ++round) {
    const double ratio = period / this->period();
    if (std::abs(ratio - 1) < 0.03 && stretch_to(period))
      return true;
    // The speed falls with the wavelength, so that a short train's period changes less than it.
    if (!set_wavelength(wavelength() * ratio))
      return stretch_to(period);
  }
  return stretch_to(period);
}

bool WaveTrain::make_solitary() {
  return train.excitation->recovery_rate > 0 && set_wavelength(solitary_period() * speed());
}

bool WaveTrain::set_speed(const double speed, const Scalar &free) {
  const double from = this->speed();
  return walk(1, [&](const double share) {
    const Wave guess = with_length(wavelength());
    const double target = from + share * (speed - from);
    if (!accept(guess, Closure().exchanging(free, guess, Scalar::velocity(0), target)))
      return false;
    train.retune();
    return true;
  });
}

} // namespace spirula
