#include "waves/trains/wave_train.h"

#include <spirula/base/errors.h>

#include "discretization/frozen/front.h"
#include "discretization/frozen/stationary.h"
#include "model/medium/plane_wave.h"
#include "model/medium/point_kinetics.h"
#include "numerics/paths/follower.h"
#include "waves/trains/train_sketch.h"

namespace spirula {

namespace {

/// The speed's error goes with the square of this.
constexpr double ring_roughness = 1e-5;

/// Where Newton's method stops. On a mesh that is still to be refined, it could get no further than
/// the first if the kinetics have a kink.
constexpr double rough_step = 3e-3, last_step = 1e-7;

/// A pattern this much slower than a front is a standing one.
constexpr double standing = 0.02;

/// Limits on the work for one train. A caller that meets one tries a smaller change.
constexpr unsigned int most_newton_steps = 10, most_refinements = 8;
constexpr unsigned int steps_from_sketch = 150, steps_from_neighbour = 25;

/// A uniform equilibrium solves the equations with any speed.
bool is_flat(const Wave &wave) {
  constexpr double least_share_of_range = 1e-3;
  const unsigned int activator = wave.medium->activator;
  const auto [low, high] = extremes_of(wave, activator);
  return high - low < least_share_of_range * wave.scales().range[activator];
}

Wave reflected(const Wave &wave) {
  const Space &space = *wave.space;
  std::vector<double> ends{-space.nodes(space.n_cells() - 1)[space.element.degree][0]};
  for (unsigned int cell = space.n_cells(); cell-- > 0;)
    ends.push_back(-space.nodes(cell)[0][0]);
  Wave image = wave.on(make_ring_space(wave.context, ends, space.element.degree, space.n_species),
                       composed(wave.sampler(), std::negate<>()));
  image.scalars.frame.velocity *= -1;
  return image;
}

bool can_rescale(Wave &wave) {
  try {
    wave.rescale();
    return true;
  } catch (const NoResult &) {
    return false;
  }
}

} // namespace

WaveTrain::WaveTrain(const Wave &blank, const SolverSettings &settings) : settings(settings) {
  this->settings.preconditioner = SolverSettings::Preconditioner::automatic;
  this->settings.max_newton_steps = most_newton_steps;
  const PlaneWave &plane_wave = *blank.medium->plane_wave;
  if (!plane_wave.has_wave())
    throw NoResult(plane_wave.absence);
  Wave guess = blank;
  guess.scalars.constants = plane_wave.coefficients.constants;
  guess.scalars.contrast = 0;
  guess.sense = 1;
  // Next to its fold, a pulse may live in a crude simulation and on no ring of a likely length.
  for (const double speed_up : {1., PlaneWave::least_boost}) {
    guess.scalars.excitability = speed_up * plane_wave.coefficients.excitability;
    guess.rescale();
    for (const double period : likely_periods(*guess.excitation))
      if (settle(sketch_train(guess, period), steps_from_sketch))
        return;
  }
  if (!plane_wave.absence.empty())
    throw NoResult(plane_wave.absence);
  const bool is_neutral =
      plane_wave.rest &&
      PointJacobian(*blank.medium, plane_wave.coefficients, *plane_wave.rest).is_neutral();
  throw NoResult(fmt::format(
      "A crude simulation in one dimension showed a wave with the speed {:.3g}, but no wave that "
      "travels steadily was found from it. {}",
      plane_wave.speed,
      is_neutral ? family_of_rest_states : "Try Model/Initial fields, or Task = evolve."));
}

bool WaveTrain::settle(Wave guess, const unsigned int most_steps) {
  return accept(guess) || (relax(guess, {}, settings, most_steps) && accept(guess));
}

bool WaveTrain::accept(Wave guess, const Closure &closure) {
  stop_if_requested(guess);
  NewtonOutcome outcome;
  const auto is_solved = [&] {
    outcome = solve(guess, closure, rough_step, settings);
    return outcome.converged;
  };
  for (unsigned int round = 0; round < most_refinements; ++round) {
    // On a finer mesh, a long pulse's back may move by many of its widths.
    const bool may_relax = round > 0 && !closure.extra;
    if (!(is_solved() ||
          (may_relax && relax(guess, {}, settings, steps_from_neighbour) && is_solved())) ||
        is_flat(guess))
      return false;
    // As its wavelength changes, a phase wave may come to a stand and turn round.
    const double speed = guess.frame().velocity[0];
    if (!(speed > standing * guess.excitation->speed) &&
        !(train.space && guess.excitation->is_phase_wave))
      return false;
    if (speed < 0)
      guess = reflected(guess);
    const auto finer = refined_where_rough(guess, ring_roughness);
    if (!finer)
      break;
    guess = guess.on(finer);
    outcome = {};
  }
  if (outcome.last_step > last_step && !solve(guess, closure, last_step, settings).converged)
    return false;
  train = guess;
  return true;
}

std::optional<double> WaveTrain::width_at_level() const {
  const auto back = find_upstroke(train, train.sampler(), Point(ring().begin, 0), Point());
  return back ? std::optional(-(*back)[0] * train.scalars.shape[0]) : std::nullopt;
}

double WaveTrain::width() const {
  return width_at_level().value_or(
      std::min(wavelength() / 2, speed() * train.excitation->duration));
}

Wave WaveTrain::with_length(const double length) const {
  const double stretch = train.scalars.shape[0];
  if (train.excitation->period > 0) {
    Wave guess = guess_on(train_space(train, length, speed(), length), train,
                          composed(train.sampler(), [&](const Point &point) {
                            return point * (ring().reach() / length);
                          }));
    guess.scalars.shape = {1};
    guess.scalars.frame.velocity *= train.excitation->is_phase_wave ? length / wavelength() : 1;
    return guess;
  }
  // A longer ring must not wrap round to a second pulse.
  const bool grows = length > 1.001 * wavelength();
  const Sampler padded = [&](const std::vector<Point> &points) {
    std::vector<Point> on_ring = points;
    for (Point &point : on_ring)
      point[0] =
          grows ? std::clamp(point[0] / stretch, ring().begin, ring().end) : point[0] / stretch;
    Matrix values = train.sampler()(on_ring);
    for (unsigned int k = 0; k < points.size(); ++k) {
      const double beyond = std::max(stretch * ring().begin - points[k][0], 0.);
      train.excitation->recover(&values(k, 0),
                                std::exp(-train.excitation->recovery_rate * beyond / speed()));
    }
    return values;
  };
  Wave guess = guess_on(train_space(train, length, speed(), width()), train, padded);
  guess.scalars.shape = {1};
  return guess;
}

bool WaveTrain::set_coefficients(const Coefficients &given) {
  const Coefficients from = train.scalars, coefficients = train.medium->uniform(given);
  if (from.is_same_as(coefficients))
    return true;
  return walk([&](const double share) {
    Wave guess = with_length(wavelength());
    const auto between = [share](double a, double b) {
      return share < 1 ? a + share * (b - a) : b;
    };
    guess.scalars.excitability = between(from.excitability, coefficients.excitability);
    guess.scalars.smoothing = between(from.smoothing, coefficients.smoothing);
    std::transform(from.constants.begin(), from.constants.end(), coefficients.constants.begin(),
                   guess.scalars.constants.begin(), between);
    return can_rescale(guess) && settle(guess, steps_from_neighbour);
  });
}

bool WaveTrain::step_to_wavelength(const double wavelength) {
  return settle(with_length(wavelength), steps_from_neighbour);
}

bool WaveTrain::set_wavelength(const double wavelength) {
  const double from = this->wavelength();
  const double growth = std::log(wavelength / from);
  return walk(
      [&](const double share) { return step_to_wavelength(from * std::exp(share * growth)); });
}

void WaveTrain::describe_far_field(Wave &spiral) const {
  // A twist takes a part of the wavenumber, so in the plane the fronts seem quicker. On a disk so
  // small that it could take all, there is no far field to speak of.
  constexpr double least_share_left = 0.01;
  const double axial_share = spiral.scalars.twist * speed() / spiral.omega();
  spiral.set_far_speed(
      spiral.scalars.twist == 0
          ? speed()
          : speed() / std::sqrt(std::max(1 - axial_share * axial_share, least_share_left)));
  // Without one, the spiral keeps what a train nearby has shown.
  if (const std::optional<double> exponent = period_exponent()) {
    spiral.phase_direction = *exponent < 0 ? -1 : 1;
    spiral.group_share = std::abs(*exponent);
  }
}

double WaveTrain::solitary_period() const {
  // A wake falls to 1e-13 in so many of its time constants.
  constexpr double time_constants = 30;
  return train.excitation->duration + time_constants / train.excitation->recovery_rate;
}

std::optional<double> WaveTrain::period_exponent() const {
  if (train.excitation->period == 0)
    return 1;
  const auto slopes = tangent(Scalar::shape(0), {1 / wavelength(), 0});
  return slopes ? std::optional(1 - (*slopes)[1] / speed()) : std::nullopt;
}

int WaveTrain::turning() const {
  constexpr unsigned int n_points = 64;
  std::vector<Point> points;
  for (unsigned int k = 0; k < n_points; ++k)
    points.emplace_back(ring().end - ring().reach() * k / n_points, 0);
  return winding_along(train, points);
}

bool WaveTrain::set_period(double period, const int wanted_turning) {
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
  constexpr unsigned int most_meshes = 12;
  constexpr double largest_ratio = 1.5;
  for (unsigned int round = 0; round < most_meshes; ++round) {
    double ratio = period / this->period();
    // The period of a phase wave hardly depends on its wavelength, and may fall as that grows.
    if (train.excitation->period > 0) {
      // Newton's method for the frequency, which changes its sign where the train turns round.
      const bool must_turn_round = wanted_turning != 0 && wanted_turning * turning() < 0;
      const std::optional<double> exponent = period_exponent();
      if (!exponent)
        return false;
      const double lengthening = (1 - (must_turn_round ? -1 : 1) / ratio) / *exponent;
      // A long train's period is within half of this exponent of the uniform oscillation's, and
      // never passes that.
      constexpr double exponent_of_long_train = 3e-3, hopeless_lengthening = 2;
      if (std::abs(*exponent) < exponent_of_long_train && lengthening > hopeless_lengthening)
        return false;
      ratio = std::clamp(std::exp(lengthening), 1 / largest_ratio, largest_ratio);
      if (must_turn_round && set_wavelength(wavelength() * ratio))
        continue;
      if (must_turn_round)
        return false;
    }
    if (std::abs(ratio - 1) < largest_stretch && stretch_to(period))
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

WaveTrain WaveTrain::shorten(const double least_share_of_speed,
                             const double least_in_decay_lengths) {
  constexpr double shortening = 0.8;
  const double least_speed = least_share_of_speed * speed();
  WaveTrain shorter = *this;
  while (shorter.step_to_wavelength(shortening * wavelength()) && shorter.speed() > least_speed &&
         shorter.wavelength() > shortening * least_in_decay_lengths * shorter.decay_length())
    *this = shorter;
  return shorter;
}

bool WaveTrain::refine_everywhere(const Closure &closure) {
  return accept(train.on(train.space->refined(std::vector<bool>(train.space->n_cells(), true))),
                closure);
}

bool WaveTrain::move_at_speed(const Scalar &parameter, const double value, const Scalar &free) {
  const double from = train.scalars[parameter];
  return walk([&](const double share) {
    Wave guess = with_length(solitary_period() * speed());
    guess.scalars[parameter] = share < 1 ? from + share * (value - from) : value;
    return guess.medium->admits(guess.scalars) && accept(guess, at_its_speed(free)) &&
           can_rescale(train);
  });
}

bool WaveTrain::set_speed(const double speed, const Scalar &parameter) {
  const double from = this->speed();
  return walk([&](const double share) {
    return accept(train, Closure().exchanging(parameter, train, Scalar::velocity(0),
                                              from + share * (speed - from)));
  });
}

bool WaveTrain::step_across(const Scalar &free, const Coordinates &through,
                            const Coordinates &normal) {
  const bool is_wavelength = free == Scalar::shape(0);
  Wave guess = with_length(is_wavelength ? through[0] : wavelength());
  if (!is_wavelength)
    guess.scalars[free] = through[0];
  guess.scalars.frame.velocity[0] = through[1];
  const Closure closure = Closure().holding(
      free, guess,
      {{free, normal[0] * (is_wavelength ? through[0] : 1)}, {Scalar::velocity(0), normal[1]}});
  // Only with the speed alone free can time steps move a long pulse's back.
  return guess.medium->admits(guess.scalars) &&
         (normal[1] == 0 ? settle(guess, steps_from_neighbour) : accept(guess, closure)) &&
         can_rescale(train);
}

std::optional<Coordinates> WaveTrain::tangent(const Scalar &free, const Coordinates &normal) const {
  // The shape coefficient stretches the ring.
  const double unit = free == Scalar::shape(0) ? ring().reach() : 1;
  const std::optional<Tangent> slopes = tangent_of(
      train,
      Closure().holding(free, train, {{free, unit * normal[0]}, {Scalar::velocity(0), normal[1]}}),
      settings);
  return slopes ? std::optional(
                      Coordinates{unit * slopes->scalars[free], slopes->scalars.frame.velocity[0]})
                : std::nullopt;
}

} // namespace spirula
