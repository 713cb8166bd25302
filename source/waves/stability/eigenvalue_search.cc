#include "waves/stability/eigenvalue_search.h"

#include <spirula/base/errors.h>

namespace spirula {

namespace {

using Krylov = Arnoldi<double>;

struct RitzValue {
  Complex value;
  bool has_converged;
  Krylov::Coefficients vector;
};

/// By falling real part.
std::vector<RitzValue> ritz_values_in(const Krylov &space, const Linearisation &problem) {
  std::vector<RitzValue> all;
  for (Krylov::RitzPair &pair : space.ritz_pairs()) {
    // The inversion takes the upper half plane to the lower.
    for (Complex &coefficient : pair.vector)
      coefficient = std::conj(coefficient);
    const Complex value = problem.eigenvalue_of(pair.value);
    all.push_back({{value.real(), std::abs(value.imag())},
                   pair.residual < problem.settings.tolerance,
                   std::move(pair.vector)});
  }
  std::sort(all.begin(), all.end(),
            [](const auto &a, const auto &b) { return a.value.real() > b.value.real(); });
  return all;
}

/// What a Krylov space of one size shows about a band.
class Evidence {
public:
  Evidence(const Krylov &space, const Linearisation &problem, const Band &band)
      : found(ritz_values_in(space, problem)), space(space), problem(problem), band(band) {}

  bool is_in_band(const Complex value) const {
    return value.imag() >= band.low && value.imag() <= band.high;
  }

  /// The real part of the last one that is wanted, and at most 0.
  std::optional<double> cut_for(const std::size_t count, std::vector<Complex> values) const {
    for (const RitzValue &one : found)
      if (one.has_converged && is_in_band(one.value))
        values.push_back(one.value);
    std::vector<double> real_parts;
    for (const Complex &value : values)
      real_parts.insert(real_parts.end(), value.imag() > 0 ? 2 : 1, value.real());
    if (real_parts.size() < count)
      return std::nullopt;
    std::sort(real_parts.rbegin(), real_parts.rend());
    return count > 0 ? std::min(real_parts[count - 1], 0.) : 0;
  }

  /// Whether all eigenvalues of the band to the right of a cut have converged. The bound on a
  /// hidden mode's share is weakest on that region's edge, or at a Ritz value.
  bool is_complete_from(const double cut) const {
    constexpr unsigned int n_samples = 100;
    // A faster growth than this is far from all other eigenvalues, and converges at once.
    const double right = cut + 4 * std::max(problem.shift, -cut);
    for (const RitzValue &one : found)
      if (!one.has_converged && one.value.real() > cut && is_in_band(one.value) &&
          could_hide_at(one.value))
        return false;
    for (double k = n_samples; k >= 0; --k) {
      const double share = k / n_samples, real = cut + share * share * (right - cut);
      if (could_hide_at({cut, band.low + share * (band.high - band.low)}) ||
          could_hide_at({real, band.high}) || (band.low > 0 && could_hide_at({real, band.low})))
        return false;
    }
    return true;
  }

  const std::vector<RitzValue> found;

private:
  bool could_hide_at(const Complex value) const {
    // A mode's usual share of a random start is 1/√n.
    constexpr double chance = 1e-3;
    // The bound has a pole at each eigenvalue, which is taken out within this share of the shift.
    constexpr double neighbourhood = 0.1;
    double nearness = 1;
    for (const RitzValue &one : found)
      if (one.has_converged)
        nearness =
            std::min(nearness, std::abs(one.value - value) / (neighbourhood * problem.shift));
    const double share = chance / std::sqrt(problem.wave.space->n_unknowns()) / nearness;
    return share < 1 && !space.rules_out(problem.theta_of(value), share);
  }

  const Krylov &space;
  const Linearisation &problem;
  Band band;
};

/// For a search that has run out of room.
double leftmost_complete_cut(const Evidence &evidence) {
  double cut = evidence.is_complete_from(0) ? 0 : infinity;
  for (const RitzValue &one : evidence.found)
    if (one.has_converged && evidence.is_in_band(one.value) && one.value.real() < 0) {
      if (!evidence.is_complete_from(one.value.real()))
        break;
      cut = one.value.real();
    }
  return cut;
}

} // namespace

Findings search_band(Linearisation &problem, const Band &band, const std::size_t count,
                     const std::vector<Complex> &known) {
  const Timed timed(problem.wave.context->timers, "eigenvalues");
  Activity activity(problem.wave.context->screen, "searching for eigenvalues");
  Krylov space = problem.krylov_space(std::nullopt, 1);
  std::optional<Evidence> evidence;
  std::optional<double> cut;
  bool is_complete = false;
  while (!is_complete && problem.extend(space)) {
    activity.reach(
        fmt::format("up to the frequency {:.3g}, with {} vectors", band.high, space.size()));
    evidence.emplace(space, problem, band);
    cut = evidence->cut_for(count, known);
    is_complete = cut && evidence->is_complete_from(*cut);
  }

  Findings findings{{}, is_complete ? *cut : leftmost_complete_cut(*evidence)};
  // A symmetry's eigenvalue may have come out a little to the left.
  const double margin = 0.05 * std::abs(problem.wave.omega());
  for (const RitzValue &one : evidence->found)
    if (one.has_converged &&
        (evidence->is_in_band(one.value) ? !cut || one.value.real() >= std::min(*cut, -margin)
                                         : one.value.real() > 0))
      findings.pairs.push_back({one.value, problem.field_of(space, one.vector)});
  return findings;
}

std::vector<Eigenpair> clearly_growing(Linearisation &problem) {
  constexpr std::size_t krylov_size = 60;
  const Timed timed(problem.wave.context->timers, "eigenvalues");
  Krylov space = problem.krylov_space(std::nullopt, 1);
  space.extend_to(krylov_size);
  std::vector<Eigenpair> pairs;
  for (const RitzValue &one : ritz_values_in(space, problem))
    if (one.has_converged && one.value.real() > 0)
      pairs.push_back({one.value, problem.field_of(space, one.vector)});
  return pairs;
}

std::vector<Eigenpair> track(Linearisation &problem, const std::vector<Complex> &values,
                             const std::optional<Vector> &guess) {
  // A guess may lack one of the modes.
  constexpr double noise = 1e-3;
  const Timed timed(problem.wave.context->timers, "eigenvalues");
  Activity activity(problem.wave.context->screen, "following eigenvalues");
  Krylov space = problem.krylov_space(guess, noise);
  while (problem.extend(space)) {
    activity.reach(fmt::format("with {} vectors", space.size()));
    std::vector<RitzValue> free = ritz_values_in(space, problem), taken;
    for (const Complex &value : values) {
      const auto nearest =
          std::min_element(free.begin(), free.end(), [&](const auto &a, const auto &b) {
            return std::abs(a.value - value) < std::abs(b.value - value);
          });
      if (nearest == free.end() || !nearest->has_converged)
        break;
      taken.push_back(*nearest);
      free.erase(nearest);
    }
    if (taken.size() < values.size())
      continue;
    std::vector<Eigenpair> pairs;
    pairs.reserve(taken.size());
    for (const RitzValue &one : taken)
      pairs.push_back({one.value, problem.field_of(space, one.vector)});
    return pairs;
  }
  throw NoResult("The eigenvalues did not converge at the higher degree. Ask for fewer "
                 "Stability/Eigenvalues, or try a smaller Mesh/Tolerance.");
}

} // namespace spirula
