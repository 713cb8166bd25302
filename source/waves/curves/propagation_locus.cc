#include <spirula/base/errors.h>

#include "waves/curves/locus.h"
#include "waves/trains/train_errors.h"

namespace spirula {

namespace {

/// Where the solitary pulse ends.
class PropagationLocus : public Locus {
public:
  using Locus::Locus;

  LocusPoint first(double /*direction*/, const std::optional<Wave> & /*saved*/) override {
    return accepted(find_fold(users_pulse(), parameters[1]), 1);
  }

  LocusPoint next(const TwoValues &guess, const unsigned int free) override {
    WaveTrain pulse = *at_fold;
    if (!pulse.move_at_speed(parameters[1 - free], guess[1 - free], parameters[free]))
      throw NoResult("The pulse was lost.");
    last_free = free;
    return accepted(fold_next_to(pulse, parameters[free]), free);
  }

  std::string figure_name() const override { return "speed"; }

  State state() const override {
    const TwoValues values = values_in(at_fold->wave().scalars);
    return {{}, {values[0], values[1], at_fold->speed(), 1. * last_free}};
  }

  /// A checkpoint holds no wave in one dimension. It is found again by way of a more excitable
  /// medium.
  void restore(const State &state) override {
    constexpr double excitability = 1.5;
    const std::vector<double> &numbers = state.numbers;
    WaveTrain pulse = users_pulse();
    Scalars coefficients = with_values(pulse.wave(), {numbers.at(0), numbers.at(1)}).scalars;
    coefficients.excitability = excitability;
    last_free = static_cast<unsigned int>(numbers.at(3));
    if (!pulse.set_coefficients(coefficients) ||
        !pulse.set_speed(numbers.at(2), Scalar::excitability()) ||
        !pulse.move_at_speed(Scalar::excitability(), 1, parameters.at(last_free)))
      throw NoResult("The pulse of the last point was not found again. Begin a new curve from "
                     "constants next to that.");
    at_fold = pulse;
  }

private:
  WaveTrain users_pulse() { return solitary_pulse(problem.users_train()); }

  LocusPoint accepted(std::optional<Fold> fold, const unsigned int free) {
    fold = with_whole_error(fold, parameters[free], problem.settings.mesh.tolerance);
    if (!fold)
      throw NoResult(fmt::format("No fold of the pulse in {} was found to the tolerance.",
                                 problem.settings.name_of(parameters[free])));
    at_fold = fold->train;
    return solved_point(values_in(at_fold->wave().scalars), free, fold->value, fold->speed);
  }

  std::optional<WaveTrain> at_fold;
  unsigned int last_free = 1;
};

const Register<LocusMaker> propagation_locus("propagation", make_locus<PropagationLocus>);

} // namespace

} // namespace spirula
