#include "waves/flowers/shooting.h"

#include <spirula/base/errors.h>

#include "numerics/nonlinear/anderson.h"

namespace spirula {

namespace {

/// Throws NoResult if it is no more than a mesh gives a rigid spiral.
void require_deformation(const Section &section, const unsigned int degree) {
  const double least = 2e-3 * std::pow(3., 4. - degree);
  if (section.deformation() < least)
    throw NoResult("the iteration went to the rigid spiral");
}

/// Sums of fields whose fronts lie apart are no waves, and the kinetics may blow up on them.
double safe_share_of(const BorderedVector &extrapolation, const Wave &wave) {
  constexpr double largest_change = 0.1;
  return largest_change / std::max(wave.size_of(extrapolation.field), largest_change);
}

/// The unknowns beside the fields are the period, the motion, and a parameter if that is free.
class Shooting {
public:
  Shooting(const Orbit &guess, const double tolerance, const std::optional<Arclength> &arclength)
      : orbit(guess), first_period(guess.period), tolerance(tolerance), arclength(arclength),
        map(guess) {}

  /// Iterates until the orbit is closed, or the section has served its time.
  void iterate_on_new_section() {
    section.emplace(orbit.wave, after_period(), map, orbit.motion);
    require_deformation(*section, orbit.degree());
    // The template is where the period ends, so that period says nothing about the scalars.
    orbit.wave.fields = section->fields;
    accelerate([this](const BorderedVector & /*x*/) { return image(); }, unknowns_of(orbit),
               weights(),
               [this](BorderedVector &next, const BorderedVector &last_image) {
                 return move_to(next, last_image);
               });
  }

  std::optional<Shot> result;

private:
  const Vector &after_period() {
    // A multiplier near 1 can take this many periods, but not without any progress.
    constexpr unsigned int most_periods = 150, patience = 25;
    if (++n_periods > std::min(most_periods, best_period + patience))
      throw NoResult(fmt::format("the iteration did not converge: its steps came down to {:.1e}",
                                 least_change));
    activity.reach(
        fmt::format("period {} with {} unknowns", n_periods, orbit.wave.space->n_unknowns()));
    map.set_coefficients(orbit.wave.scalars);
    return end = map(orbit.wave.fields, orbit.period);
  }

  BorderedVector image() {
    Orbit returned = section->returned(after_period(), orbit);
    if (arclength) {
      // Along the path, this would reach the hyperplane. At a fold that takes no change of the
      // parameter, which must still answer a miss.
      constexpr double least_cosine = 0.2;
      const Step &step = arclength->step;
      double &value = returned.wave.scalars[arclength->parameter];
      const Coordinates reached{value, returned.period, returned.motion.angle, step.prediction[3]};
      value -= std::copysign(least_cosine * step.scales[0], step.normal[0]) *
               (step.normal * (reached - step.prediction)).sum();
    }
    return unknowns_of(returned);
  }

  bool move_to(BorderedVector &x, const BorderedVector &image) {
    // A section serves until the shape has changed by this share of what it does in a radian.
    constexpr double section_lifetime = 0.3;
    // The time steps have no margin for more.
    constexpr double largest_change_of_period = 0.18;
    // One small step may be chance.
    constexpr double usual_gain = 10;
    x.add(-1, image);
    x.combine(image, [share = safe_share_of(x, orbit.wave)](double extrapolation, double base) {
      return base + share * extrapolation;
    });
    const Orbit next = with_unknowns(x);

    Vector step = next.wave.fields, drift = step;
    step -= orbit.wave.fields;
    drift -= section->fields;
    const double change =
        std::max({distance_between(next, orbit), distance_between(with_unknowns(image), orbit),
                  section->norm_of(step)});
    orbit = next;
    if (change < least_change)
      std::tie(least_change, best_period) = std::pair(change, n_periods);
    if (const double error = std::max(change, std::exchange(last_change, change) / usual_gain);
        error < tolerance) {
      require_deformation(Section(orbit.wave, end, map, orbit.motion), orbit.degree());
      result = {orbit, error};
    }
    if (!(std::abs(orbit.period / first_period - 1) < largest_change_of_period))
      throw NoResult("the iteration lost the period");
    return !result && section->norm_of(drift) <= section_lifetime *
                                                     section->norm_of(section->directions[3]) *
                                                     orbit.period / (2 * pi);
  }

  BorderedVector unknowns_of(const Orbit &source) const {
    BorderedVector x;
    x.field = source.wave.fields;
    x.field.zero_out_ghost_values();
    x.border = {source.period, source.motion.angle, source.motion.shift[0], source.motion.shift[1]};
    if (arclength)
      x.border.push_back(source.wave.scalars[arclength->parameter]);
    return x;
  }

  Orbit with_unknowns(const BorderedVector &x) const {
    Orbit changed = orbit;
    changed.wave.fields = x.field;
    changed.wave.space->make_continuous(changed.wave.fields);
    changed.period = x.border[0];
    changed.motion = {x.border[1], {x.border[2], x.border[3]}};
    if (arclength)
      changed.wave.scalars[arclength->parameter] = x.border[4];
    return changed;
  }

  BorderedVector weights() const {
    // The period and the motion follow from the fields, so they have little say.
    constexpr double say = 0.1;
    BorderedVector all;
    all.field = section->wide_weights;
    all.border = {say / orbit.period, say / (2 * pi), say / orbit.disk().radius,
                  say / orbit.disk().radius};
    if (arclength)
      all.border.push_back(1 / orbit.wave.scale_of(arclength->parameter));
    return all;
  }

  Orbit orbit;
  const double first_period, tolerance;
  const std::optional<Arclength> &arclength;
  Activity activity{orbit.wave.context->screen, "closing the orbit"};
  PeriodMap map;
  Vector end;
  std::optional<Section> section;
  double last_change = 1, least_change = 1;
  unsigned int n_periods = 0, best_period = 0;
};

} // namespace

double distance_between(const Orbit &a, const Orbit &b) {
  const double turn = a.motion.angle - 2 * pi * std::round(a.motion.angle / (2 * pi));
  const double other_turn = turn + b.motion.angle - a.motion.angle;
  return std::max(std::abs(a.period / b.period - 1),
                  std::abs(turn - other_turn * a.period / b.period) / (2 * pi));
}

Shot shoot(const Orbit &guess, const double tolerance, const std::optional<Arclength> &arclength) {
  const Timed timed(guess.wave.context->timers, "shooting");
  Shooting shooting(guess, tolerance, arclength);
  while (!shooting.result)
    shooting.iterate_on_new_section();
  return *shooting.result;
}

} // namespace spirula
