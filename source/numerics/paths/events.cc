#include "numerics/paths/events.h"

#include <algorithm>
#include <cmath>

namespace spirula {

// A hundredth of the scale stands out from a mesh's noise, and over a tenth a figure is about
// linear.
ZeroSearch::ZeroSearch(const double scale, const double tolerance, const double slope)
    : slope(slope), allowed_error(tolerance * scale), probe(0.01 * scale),
      longest_step(0.1 * scale) {}

std::optional<Measured>
ZeroSearch::from(double guess, const std::function<std::optional<Measured>(double)> &figure) {
  constexpr unsigned int most_rounds = 14;
  // A slope is measured from a change of this many errors, and is then right to the inverse of
  // that.
  constexpr double clear_change = 4;
  std::optional<Measured> latest = figure(guess);
  for (unsigned int round = 0; round < most_rounds && latest; ++round) {
    const Measured here = *latest;
    if (here.value == 0 && here.error.total() == 0)
      return {{guess, {}}};
    double step = probe;
    if (slope != 0) {
      step = -here.value / slope;
      Measured zero{guess + step, here.error.times(1 / std::abs(slope))};
      // A slope from elsewhere may be wrong by as much as it is large.
      const double doubt = std::abs(step) / (round == 0 ? 1 : clear_change);
      if (doubt <= std::max(allowed_error, zero.error.total()) ||
          (round > 0 && is_close && is_close(step))) {
        zero.error.iteration += doubt;
        return zero;
      }
    }
    if (!beyond)
      step = std::clamp(step, -longest_step, longest_step);
    else if (const double share = step / (*beyond - guess); !(share > 0 && share < 1))
      step = (*beyond - guess) / 2;

    latest = figure(guess + step);
    const Measured next = latest.value_or(here);
    if (std::abs(next.value - here.value) >
            clear_change * (next.error.total() + here.error.total()) ||
        slope == 0)
      slope = (next.value - here.value) / step;
    if (beyond && next.value * here.value < 0)
      beyond = guess;
    guess += step;
  }
  return std::nullopt;
}

std::optional<LocatedFold>
locate_fold(ZeroSearch &search, const double guess,
            const std::function<std::optional<FoldSample>(double)> &sample_at) {
  FoldSample last{};
  // Along a parabola, p changes by this much more on the way to its vertex.
  const auto rest = [&] {
    return last.slope == 0 ? 0 : -last.slope * last.slope / (2 * search.slope);
  };
  search.is_close = [&](const double step) {
    return std::abs(step) < search.longest_step && std::abs(rest()) < last.allowed_error;
  };
  const std::optional<Measured> zero = search.from(guess, [&](const double place) {
    const std::optional<FoldSample> sample = sample_at(place);
    last = sample.value_or(last);
    return sample ? std::optional(Measured{last.slope, {}}) : std::nullopt;
  });
  search.is_close = nullptr;
  if (!zero)
    return std::nullopt;
  Measured parameter{last.parameter.value + rest(), last.parameter.error};
  parameter.error.iteration += std::abs(rest());
  return {
      {parameter, zero->value, std::sqrt(2 * parameter.error.total() / std::abs(search.slope))}};
}

} // namespace spirula
