#include <spirula/adaptivity/transfer.h>
#include <spirula/continuation/predictor.h>
#include <spirula/curves/line_walk.h>

namespace spirula {

namespace {

void add_to(Tangent &sum, const double weight, const Tangent &part) {
  sum.fields.add(weight, part.fields);
  sum.scalars.frame.omega += weight * part.scalars.frame.omega;
  sum.scalars.frame.velocity += weight * part.scalars.frame.velocity;
  for (std::size_t k = 0; k < part.scalars.shape.size(); ++k)
    sum.scalars.shape[k] += weight * part.scalars.shape[k];
  for (std::size_t k = 0; k < part.scalars.constants.size(); ++k)
    sum.scalars.constants[k] += weight * part.scalars.constants[k];
}

/// The first-order change of the wave on the whole way to the target.
std::optional<Tangent> tangent_towards(const TwoValues &target, const Wave &wave,
                                       const TwoParameters &parameters, const Settings &settings) {
  std::optional<Tangent> sum;
  for (unsigned int k = 0; k < parameters.size(); ++k) {
    const Scalar parameter = parameters[k];
    const double scale = wave.scale_of(parameter);
    Closure closure = settings.domain.closure();
    closure.extra = parameter;
    closure.constraint = [=](const Scalars &scalars) { return scalars[parameter] / scale; };
    const std::optional<Tangent> part = tangent_of(wave, closure, settings.solver);
    if (!part)
      return std::nullopt;
    const double weight = (target[k] - wave.scalars[parameter]) / scale;
    // The first part also gives the sum its sizes, and so is in it once already.
    const double missing = sum ? weight : weight - 1;
    Tangent &total = sum ? *sum : sum.emplace(*part);
    add_to(total, missing, *part);
  }
  return sum;
}

std::optional<Wave> solved_next_to(Wave guess, Problem &problem) {
  // A spiral whose ω misses the prediction by more than this share may be on another branch.
  constexpr double largest_miss = 0.1;
  const double predicted = guess.omega();
  const Closure closure = problem.settings.domain.closure();
  if (!guess.medium->admits(guess.scalars) || !problem.solve(guess, closure).converged ||
      std::abs(guess.omega() / predicted - 1) > largest_miss)
    return std::nullopt;
  const DomainPointer wanted = problem.domain_for(guess);
  return guess.domain().can_stand_in_for(*wanted) ? guess
                                                  : solved_on(guess, wanted, closure, problem);
}

} // namespace

std::optional<Wave> walked_to(const TwoValues &target, Wave wave, const TwoParameters &parameters,
                              Problem &problem) {
  constexpr unsigned int most_steps = 30, most_cuts = 3;
  constexpr double largest_change_of_omega = 0.25;
  for (unsigned int step = 0; step < most_steps; ++step) {
    const auto tangent = tangent_towards(target, wave, parameters, problem.settings);
    if (!tangent)
      return std::nullopt;
    const Predictor predictor(wave, *tangent, /*power_law=*/false);
    double share = std::min(
        {1., predictor.natural_step(),
         largest_change_of_omega * std::abs(wave.omega() / predictor.slopes().frame.omega)});
    for (unsigned int cuts = 0;; ++cuts, share /= 2) {
      if (cuts > most_cuts)
        return std::nullopt;
      Wave guess = predictor.wave_at(share, problem.settings.mesh);
      for (unsigned int k = 0; k < parameters.size() && share == 1; ++k)
        guess.scalars[parameters[k]] = target[k];
      if (const std::optional<Wave> next = solved_next_to(guess, problem)) {
        wave = *next;
        break;
      }
    }
    if (share == 1)
      return wave;
  }
  return std::nullopt;
}

} // namespace spirula
