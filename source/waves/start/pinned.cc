#include "waves/start/pinned.h"

#include <spirula/base/errors.h>

#include "discretization/domains/annulus.h"
#include "discretization/frozen/stationary.h"
#include "waves/branches/branch.h"
#include "waves/spirals/transfer.h"

namespace spirula {

namespace {

/// r_I - R for a front that moves by its curvature round a large hole of the radius R. That is
/// 2^(1/3) |a'₁| (D/c)^(2/3) R^(1/3), with the first zero a'₁ of the Airy function's derivative: Li
/// and Scheel, arXiv:2312.07809.
double involute_beyond(const double hole, const double decay_length) {
  constexpr double airy_zero = 1.01879;
  return airy_zero * std::cbrt(2 * decay_length * decay_length * hole);
}

/// The smallest hole round which the arms are as far apart as a free spiral's coils.
double smallest_easy_hole(const WaveTrain &long_train, const unsigned int arms) {
  const WaveTrain train = shortened_for_spiral(long_train);
  const double circle = arms * train.wavelength() / (2 * pi);
  return std::max(circle - involute_beyond(circle, train.decay_length()), circle / 4);
}

std::optional<Wave> relaxed_round_hole(const Sketch &sketch, const double hole, Problem &problem) {
  // Enough of the arm that the rim does not hold it back, and too little for it to be soft.
  constexpr double margin_in_decay_lengths = 15;
  const Wave &wave = sketch.wave;
  const auto annulus = std::make_shared<Annulus>(
      hole, std::max(wave.involute_offset, hole) + margin_in_decay_lengths * wave.decay_length());
  // The sketch has its fronts nearly in place, so the mesh need be fine only near them.
  MeshCriteria criteria =
      criteria_for(wave, *annulus, Problem::rough_degree, problem.settings.mesh);
  criteria.small_cell = 8 * wave.scales().length;
  criteria.dilation = 2;
  return relaxed_to_spiral(sketch.on(annulus, criteria), problem);
}

} // namespace

Sketch sketch_pinned(WaveTrain train, const double hole, const Settings &settings) {
  // A shorter train is slower, which moves the involute's circle a little. One that cannot be as
  // short as asked is squeezed onto the circle.
  double circle = 0;
  for (unsigned int pass = 0; pass < 2; ++pass) {
    circle = hole + involute_beyond(hole, train.decay_length());
    if (!train.set_wavelength(2 * pi * circle / settings.model.arms))
      break;
  }
  return sketch_winding(train, circle, settings,
                        [](const double radius) { return involute_lag(std::max(radius, 1.), 1); });
}

Wave seed_pinned(const WaveTrain &train, Problem &problem) {
  // In a weak medium, a spiral leaves a hole that is much smaller than its free core.
  constexpr double growth = 2;
  constexpr unsigned int most_holes = 5;
  const Settings &settings = problem.settings;
  const double first =
      std::max(settings.domain.hole, smallest_easy_hole(train, settings.model.arms));
  for (unsigned int k = 0; k < most_holes; ++k) {
    const double hole = first * std::pow(growth, k);
    problem.context->progress("relaxing a spiral from a sketch round a hole of radius {:.4g}",
                              hole);
    if (const auto seed = relaxed_round_hole(sketch_pinned(train, hole, settings), hole, problem))
      if (const auto wave = solved_on_fitted_domain(*seed, problem))
        return *wave;
  }
  throw NoResult(fmt::format("No pinned spiral was found from sketches round holes of the radii "
                             "{:.4g} to {:.4g}. Try Model/Initial fields, or fewer Model/Arms.",
                             first, first * std::pow(growth, most_holes - 1)));
}

Wave seed_by_closing_hole(const WaveTrain &train, Problem &problem) {
  Problem pinned = problem;
  pinned.settings.domain.is_minimal = true;
  // A front hardly feels a hole that is narrower than itself.
  const double hole = pinned.settings.domain.hole = train.wave().scales().length;
  const Wave wave =
      continued_to({{DomainSettings::hole_scalar, hole}}, seed_pinned(train, pinned), pinned);
  problem.adopt_train(pinned);
  const std::optional<Wave> free = solved_on_fitted_domain(wave, problem);
  return free ? *free
              : throw NoResult(fmt::format(
                    "a spiral turned round a hole of radius {:.3g}, but not without it", hole));
}

} // namespace spirula
