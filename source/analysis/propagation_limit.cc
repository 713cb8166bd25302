#include <spirula/analysis/error_estimate.h>
#include <spirula/analysis/propagation_limit.h>

namespace spirula {

std::optional<Fold> with_whole_error(std::optional<Fold> fold, const Scalar &parameter,
                                     const double tolerance) {
  if (!fold)
    return std::nullopt;
  const Wave &wave = fold->train.wave();
  const Closure closure = Closure{Phase::templated}.exchanging(parameter, wave, Scalar::velocity(0),
                                                               fold->train.speed());
  fold->error =
      std::max(fold->error + estimate_error(wave, closure, parameter, {}).goal.discretization,
               1e-12 * std::abs(fold->value));
  return fold->error <= tolerance * std::abs(fold->value) ? fold : std::nullopt;
}

} // namespace spirula
