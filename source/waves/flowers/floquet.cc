#include "waves/flowers/floquet.h"

#include <spirula/base/errors.h>

#include "numerics/linear/arnoldi.h"
#include "waves/flowers/section.h"

namespace spirula {

namespace {

/// A disturbance after a period, moved back, by a difference quotient.
class Monodromy {
public:
  explicit Monodromy(const Orbit &orbit)
      : orbit(orbit), map(orbit),
        section(orbit.wave, map(orbit.wave.fields, orbit.period), map, orbit.motion) {}

  Vector operator()(const Vector &disturbance) {
    // Between the square root of the rounding errors and the accuracy that is wanted.
    constexpr double size = 1e-6;
    const Space &space = *orbit.wave.space;
    Vector weighted = disturbance, fields = orbit.wave.fields;
    weighted.scale(section.wide_weights);
    const double factor = size / weighted.l2_norm();
    fields.add(factor, disturbance);
    Vector change = pulled_back(map(fields, orbit.period), space, orbit.motion, space);
    change -= section.fields;
    change /= factor;
    return change;
  }

  const Orbit &orbit;
  PeriodMap map;
  const Section section;
};

/// Many small multipliers of much the same size converge slowly, but hide no large one.
bool rules_out_growth(const Arnoldi<double> &krylov, const double largest_found,
                      const double n_unknowns) {
  // The radius leaves room for the mesh's error. A mode's usual share of a random start is 1/√n.
  constexpr double radius = 0.8, chance = 1e-3;
  constexpr unsigned int n_samples = 100;
  bool is_ruled_out = largest_found < radius;
  for (unsigned int k = 0; k <= n_samples && is_ruled_out; ++k)
    is_ruled_out =
        krylov.rules_out(std::polar(radius, pi * k / n_samples), chance / std::sqrt(n_unknowns));
  return is_ruled_out;
}

} // namespace

/// The symmetries' modes are known, and 1 is a multiple eigenvalue that no Krylov space would show
/// twice. So each is measured by what a period makes of its mode.
std::vector<Multiplier> symmetry_multipliers(const Orbit &orbit) {
  Monodromy monodromy(orbit);
  const Section &section = monodromy.section;
  const auto image_of = [&](const std::size_t k) {
    return section.shares_in(monodromy(section.directions[k]));
  };
  const Section::Shares x = image_of(0), y = image_of(1);
  const Complex shift((x[0] + y[1]) / 2, std::abs(y[0] - x[1]) / 2);
  const double in_time = section.product(monodromy(section.rates), section.rates) /
                         section.product(section.rates, section.rates);
  const double angle = std::abs(orbit.flower_frequency() * orbit.period);
  std::vector<Multiplier> multipliers;
  for (const auto &[value, exact] :
       std::vector<std::pair<Complex, Complex>>{{in_time, 1},
                                                {image_of(2)[2], 1},
                                                {shift, std::polar(1., angle)},
                                                {std::conj(shift), std::polar(1., -angle)}})
    multipliers.push_back({value, std::abs(value - exact), true});
  return multipliers;
}

std::vector<Multiplier> leading_multipliers(const Orbit &orbit, const double tolerance) {
  constexpr std::size_t least_size = 6, most_size = 40, most_listed = 4;
  constexpr double worst_listed = 0.03;
  const Space &space = *orbit.wave.space;
  const Timed timed(orbit.wave.context->timers, "multipliers");
  const Activity activity(orbit.wave.context->screen, "finding the multipliers");
  Monodromy monodromy(orbit);
  const Vector &weights = monodromy.section.wide_weights;
  // On the section, the symmetries' multipliers are 0.
  const auto returned = [&](const std::vector<double> &column) {
    Vector field = space.make_vector();
    std::transform(column.begin(), column.end(), weights.begin(), field.begin(), std::divides<>());
    field = monodromy(field);
    monodromy.section.subtract(monodromy.section.shares_in(field), field);
    field.scale(weights);
    return std::vector<double>(field.begin(), field.end());
  };
  std::vector<double> noise =
      random_numbers(weights.locally_owned_size(), space.partitioner->this_mpi_process());
  std::transform(noise.begin(), noise.end(), weights.begin(), noise.begin(), std::multiplies<>());
  Vector ranges = orbit.wave.ranges();
  std::transform(noise.begin(), noise.end(), ranges.begin(), noise.begin(), std::multiplies<>());
  Arnoldi<double> krylov(returned, returned(noise), space.communicator());
  std::vector<Arnoldi<double>::RitzPair> pairs;
  for (std::size_t size = least_size;
       size <= most_size && (pairs.empty() || pairs[0].residual > tolerance); size += 2) {
    krylov.extend_to(size);
    pairs = krylov.ritz_pairs();
    std::sort(pairs.begin(), pairs.end(),
              [](const auto &a, const auto &b) { return std::abs(a.value) > std::abs(b.value); });
  }

  if (pairs.empty())
    throw NoResult("The Floquet multipliers could not be found.");
  std::vector<Multiplier> multipliers;
  for (std::size_t k = 0;
       k < std::min(pairs.size(), most_listed) && (k == 0 || pairs[k].residual < worst_listed);
       ++k) {
    // The map is far from normal, which magnifies a residual.
    constexpr double condition = 10;
    const Multiplier multiplier{pairs[k].value,
                                condition * pairs[k].residual * std::abs(pairs[k].value)};
    multipliers.push_back(multiplier);
    if (multiplier.value.imag() > 0)
      multipliers.push_back({std::conj(multiplier.value), multiplier.error});
  }
  multipliers[0].all_decay = rules_out_growth(krylov, std::abs(pairs[0].value), space.n_unknowns());
  return multipliers;
}

} // namespace spirula
