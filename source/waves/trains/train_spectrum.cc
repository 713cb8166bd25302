#include "waves/trains/train_spectrum.h"

#include <spirula/base/errors.h>

#include "discretization/frozen/stationary.h"
#include "numerics/paths/follower.h"
#include "waves/trains/absolute_spectrum.h"
#include "waves/trains/train_sketch.h"

#include <deque>

namespace spirula {

namespace {

using Wavenumbers = BlochProblem::Wavenumbers;

[[noreturn]] void give_up_on_far_field() {
  throw NoResult(
      "The spectrum of the far field did not converge. Try without Stability/Far field.");
}

template <typename Value>
Value required(const std::optional<Value> &value) {
  if (!value)
    give_up_on_far_field();
  return *value;
}

/// One of the two ways in which a curve goes with its wavenumber γ.
struct Heading {
  bool is_transverse;

  std::optional<BlochProblem::Root> root(BlochProblem &problem, const Complex guess,
                                         const double gamma) const {
    return is_transverse ? problem.root_near(guess, {0, gamma * gamma}, {0, 1})
                         : problem.root_near(guess, {{0, gamma}});
  }

  /// Of what a root's slope refers to.
  Complex change(const double from, const double to) const {
    return is_transverse ? Complex(to * to - from * from) : Complex(0, to - from);
  }
};

/// The root at `to` on the curve that has this root at `from`.
std::optional<BlochProblem::Root> followed(BlochProblem &problem, const Heading &path,
                                           BlochProblem::Root root, const double from,
                                           const double to) {
  // A root that misses the trapezoidal rule by this share of the step is on another curve.
  constexpr double allowed_miss = 0.02, negligible = 1e-6, least_share = 0.05;
  double reached = from;
  const auto step_to = [&](const double share) {
    const double gamma = (1 - share) * from + share * to;
    const Complex step = path.change(reached, gamma);
    const auto next = path.root(problem, root.lambda + root.slope * step, gamma);
    if (!next ||
        !(std::abs(next->lambda - root.lambda - step * (root.slope + next->slope) / 2.) <
          allowed_miss * std::abs(next->lambda - root.lambda) + negligible * problem.frequency))
      return false;
    root = *next;
    reached = gamma;
    return true;
  };
  return walk(step_to, 1, least_share) ? std::optional(root) : std::nullopt;
}

/// From γ = 0 to the end, or as far as it can be followed, at round values of γ.
TrainSpectrum::Curve curve_from(BlochProblem &problem, const Heading &path, const Complex start,
                                const double end) {
  constexpr double least_points = 25;
  const double decade = std::pow(10, std::floor(std::log10(end / least_points)));
  const double room = end / least_points / decade, step = decade * (room >= 5   ? 5
                                                                    : room >= 2 ? 2
                                                                                : 1);
  TrainSpectrum::Curve curve;
  std::optional<BlochProblem::Root> root = path.root(problem, start, 0);
  for (double k = 0; root; ++k) {
    curve.wavenumbers.push_back(k * step);
    curve.values.push_back(root->lambda);
    root = k * step < end ? followed(problem, path, *root, k * step, (k + 1) * step) : std::nullopt;
  }
  return curve;
}

/// Where the largest real part is: the curve, the point, and the wavenumber between the points.
struct Peak {
  explicit Peak(const std::vector<TrainSpectrum::Curve> &curves) {
    for (std::size_t c = 0; c < curves.size(); ++c)
      for (std::size_t k = 0; k < curves[c].values.size(); ++k)
        if (curves[c].values[k].real() > curves[curve].values[point].real())
          std::tie(curve, point) = std::pair(c, k);
    const auto &[x, values] = curves[curve];
    wavenumber = x[point];
    if (point == 0 || point + 1 == x.size())
      return;
    const auto slope_after = [&y = values, &x = x](const std::size_t k) {
      return (y[k + 1] - y[k]).real() / (x[k + 1] - x[k]);
    };
    const double before = slope_after(point - 1), after = slope_after(point);
    if (before != after)
      wavenumber =
          (x[point - 1] + x[point] + (x[point + 1] - x[point - 1]) * before / (before - after)) / 2;
  }

  std::size_t curve = 0, point = 0;
  double wavenumber;
};

Wave solved(Wave train) {
  if (!solve(train, {}, 1e-7, {}).converged)
    give_up_on_far_field();
  return train;
}

/// Modes feel a kink in the kinetics far more than the speed does, for which the mesh was made.
Wave sharpened(Wave train) {
  constexpr unsigned int most_rounds = 4;
  constexpr double roughness = 3e-7;
  for (unsigned int round = 0; round < most_rounds; ++round)
    if (const auto finer = refined_where_rough(train, roughness))
      train = solved(train.on(finer));
  return train;
}

/// The train's problem, and two that differ from it by as much as it is in doubt.
class Variants {
public:
  Variants(const WaveTrain &train, const double period_error) {
    WaveTrain longer = train;
    if (!longer.set_period((1 + period_error) * train.period()))
      give_up_on_far_field();
    const Wave own = sharpened(train.wave());
    for (const Wave &wave :
         {own, solved(own.with_degree(own.space->element.degree + 1)), sharpened(longer.wave())})
      problems.emplace_back(wave);
  }

  BlochProblem &own() { return problems[0]; }

  /// The iterations leave some 1e-7 of a figure's scale.
  Measured figure(const double scale, const std::function<double(BlochProblem &)> &measure) {
    const double value = measure(own());
    Measured result{value, {}};
    result.error.mesh =
        std::abs(measure(problems[1]) - value) + std::abs(measure(problems[2]) - value);
    result.error.iteration = 1e-7 * scale;
    return result;
  }

  Measured growth_on(const std::vector<TrainSpectrum::Curve> &curves, const Heading &path) {
    const Peak peak(curves);
    const Complex near = curves[peak.curve].values[peak.point];
    const double gamma = curves[peak.curve].wavenumbers[peak.point];
    Measured growth = figure(own().frequency, [&](BlochProblem &problem) {
      return required(followed(problem, path, required(path.root(problem, near, gamma)), gamma,
                               peak.wavenumber))
          .lambda.real();
    });
    // The origin belongs to the spectrum, so its computed value is all error.
    growth.error.mesh += std::abs(required(own().root_near(0, {})).lambda);
    return growth;
  }

private:
  std::deque<BlochProblem> problems;
};

double longitudinal_diffusion_of(BlochProblem &problem) {
  const double step = 1e-4 * problem.wavenumber;
  const auto slope_at = [&](const double nu) {
    return required(problem.root_near(0, {nu})).slope.real();
  };
  return (slope_at(step) - slope_at(-step)) / (4 * step);
}

std::vector<TrainSpectrum::Curve> essential_spectrum(BlochProblem &problem) {
  // Every curve passes γ = 0, and half of the Brillouin zone gives the rest by conjugation.
  constexpr std::size_t krylov_size = 100, most_curves = 9;
  std::vector<TrainSpectrum::Curve> curves;
  for (const Complex &start : problem.temporal_roots(0, krylov_size, 1e-6))
    if (curves.size() < most_curves)
      if (auto curve = curve_from(problem, {false}, start, problem.wavenumber / 2);
          !curve.values.empty())
        curves.push_back(curve);
  if (curves.empty())
    give_up_on_far_field();
  return curves;
}

void add_absolute_spectrum(Variants &variants, TrainSpectrum &spectrum) {
  const auto [curves, is_cut_short] =
      absolute_spectrum(variants.own(), spectrum.essential_growth.value);
  for (const std::vector<RootPair> &pairs : curves) {
    TrainSpectrum::Curve &curve = spectrum.absolute.emplace_back();
    for (const RootPair &pair : pairs) {
      curve.wavenumbers.push_back(pair.separation());
      curve.values.push_back(pair.lambda());
      if (pair.separation() == 0)
        spectrum.branch_points.push_back(pair.lambda());
    }
  }
  if (curves.empty())
    return;
  const Peak peak(spectrum.absolute);
  const std::vector<RootPair> &curve = curves[peak.curve];
  spectrum.absolute_growth = variants.figure(variants.own().frequency, [&](BlochProblem &problem) {
    return required(pair_with_separation(problem, curve[peak.point], peak.wavenumber))
        .lambda()
        .real();
  });
  if (peak.wavenumber == 0 || (peak.point > 0 && peak.point + 1 < curve.size()))
    return;
  // A triple point is only found to within the last check's four steps. Curves that accumulate go
  // on to an infinite separation, and near their limit like the inverse of that.
  const RootPair &end = curve[peak.point], &inner = curve[peak.point == 0 ? 1 : peak.point - 1];
  const double steps_left =
      is_cut_short ? std::abs(end.separation() / (end.separation() - inner.separation())) : 4;
  spectrum.absolute_growth->error.iteration += steps_left * std::abs(end.lambda() - inner.lambda());
}

} // namespace

TrainSpectrum spectrum_of(const WaveTrain &train, const Wave &spiral, const double period_error) {
  const Timed timed(spiral.context->timers, "far field");
  Activity activity(spiral.context->screen, "finding the far field's spectra");
  Variants variants(train, period_error);
  BlochProblem &own = variants.own();
  const Heading along{false}, across{true};
  const double diffusion_scale = spiral.diffusivity(spiral.medium->activator);

  TrainSpectrum spectrum;
  spectrum.group_velocity = variants.figure(own.speed, [&](BlochProblem &problem) {
    return -spiral.phase_direction * required(along.root(problem, 0, 0)).slope.real();
  });
  spectrum.longitudinal_diffusion =
      variants.figure(100 * own.speed / own.wavenumber, longitudinal_diffusion_of);
  spectrum.transverse_diffusion = variants.figure(diffusion_scale, [&](BlochProblem &problem) {
    return -required(across.root(problem, 0, 0)).slope.real();
  });
  spectrum.transverse = {curve_from(own, across, 0, std::sqrt(own.frequency / diffusion_scale))};
  spectrum.transverse_growth = variants.growth_on(spectrum.transverse, across);
  // Pulses that are too far apart to feel each other have a shorter train standing in for them.
  // Its other spectra are not theirs.
  if (spiral.period() > (1 + WaveTrain::largest_stretch) * train.period())
    return spectrum;

  activity.reach("the essential one");
  spectrum.essential = essential_spectrum(own);
  spectrum.essential_growth = variants.growth_on(spectrum.essential, along);
  activity.reach("the absolute one");
  add_absolute_spectrum(variants, spectrum);
  return spectrum;
}

std::optional<bool> is_stable_on_line(const WaveTrain &train) {
  constexpr std::size_t krylov_size = 24;
  constexpr double ritz_tolerance = 1e-6;
  // The shift's eigenvalue is all error, so growth must stand out from that and from the
  // iteration's.
  constexpr double margin = 10;
  BlochProblem problem(train.wave());
  const auto shift = problem.root_near(0, {});
  if (!shift)
    return std::nullopt;
  const double noise = margin * (std::abs(shift->lambda) + ritz_tolerance * problem.frequency);
  for (const double share : {0.5, 0.25, 0.06, 0.}) {
    const auto roots =
        problem.temporal_roots({0, share * problem.wavenumber}, krylov_size, ritz_tolerance);
    if (roots.empty())
      return std::nullopt;
    if (roots[0].real() > noise)
      return false;
  }
  return true;
}

double best_weight_rate(const WaveTrain &train, const Wave &spiral) {
  const Timed timed(spiral.context->timers, "far field");
  // A weight that changes by less than exp(2) in the domain has no effect. The next is only taken
  // if it gains a tenth.
  constexpr double least_exponent = 2, ratio = 1.5, least_gain = 0.1;
  // Doubles must hold the weight, and its square.
  constexpr double largest_exponent = 200;
  constexpr std::size_t krylov_size = 24;
  BlochProblem problem(train.wave());
  const auto growth_with = [&](const double rate) {
    double growth = std::numeric_limits<double>::lowest();
    for (const double share : {0., 0.25, 0.5}) {
      const auto roots = problem.temporal_roots(
          {spiral.phase_direction * rate, share * problem.wavenumber}, krylov_size, 1e-2);
      growth = std::max(growth, roots.empty() ? infinity : roots[0].real());
    }
    return growth;
  };
  const double reach = spiral.geometry().reach();
  double best = 0, least_growth = growth_with(0);
  for (double rate = least_exponent / reach; rate < largest_exponent / reach; rate *= ratio) {
    const double growth = growth_with(rate);
    if (!(growth < least_growth - least_gain * std::abs(least_growth)))
      break;
    best = rate;
    least_growth = growth;
  }
  return best;
}

} // namespace spirula
