#include <spirula/base/errors.h>

#include "waves/branches/branch.h"
#include "waves/branches/onset.h"
#include "waves/curves/locus.h"
#include "waves/start/cold_start.h"

namespace spirula {

namespace {

/// Where the rigid spiral's leading eigenvalue crosses the imaginary axis.
class OnsetLocus : public Locus {
public:
  using Locus::Locus;

  LocusPoint first(const double direction, const std::optional<Wave> &saved) override {
    constexpr unsigned int most_steps = 25;
    Branch branch(start_from(saved, problem), parameters[1], direction, problem);
    std::optional<CheckedSpiral> checked;
    Growth before{}, here{};
    const auto has_crossed = [&] {
      checked = checked_at(branch.wave());
      before = std::exchange(here, {branch.value(), checked->spectrum.leading().value});
      return before.eigenvalue.real() * here.eigenvalue.real() < 0;
    };
    if (!branch.advance_until(has_crossed, most_steps))
      throw NoResult(fmt::format(
          "The stability does not change up to {} = {:.6g}. Try the other Continuation/Direction.",
          problem.settings.name_of(parameters[1]), branch.value()));
    return accepted(locate_onset_before(before, branch.wave(), checked.value(), parameters[1],
                                        problem, slopes[1]),
                    1);
  }

  LocusPoint next(const TwoValues &guess, const unsigned int free) override {
    // Along a locus the spiral changes little, though either parameter alone would change it
    // greatly.
    const Wave near =
        continued_to({{parameters[0], guess[0]}, {parameters[1], guess[1]}}, wave, problem);
    const CheckedSpiral checked = checked_at(near);
    ZeroSearch search(near.scale_of(parameters[free]), problem.settings.mesh.tolerance,
                      slopes[free]);
    const Onset onset = locate_onset(near, checked, checked.spectrum.leading().value.imag(),
                                     parameters[free], search, problem);
    slopes[free] = search.slope;
    return accepted(onset, free);
  }

  std::string figure_name() const override { return "meander_frequency"; }
  State state() const override { return {{wave}, {slopes[0], slopes[1]}}; }

  void restore(const State &state) override {
    wave = state.waves.at(0);
    slopes = {state.numbers.at(0), state.numbers.at(1)};
  }

private:
  LocusPoint accepted(const Onset &onset, const unsigned int free) {
    wave = onset.wave;
    return solved_point(values_in(wave.scalars), free, onset.value, onset.frequency);
  }

  /// Next to the locus, the stability is bound to be in doubt, and no refinement would help.
  CheckedSpiral checked_at(const Wave &rough) {
    const Goal goal = Goal::omega(problem.settings);
    const Estimated spiral = refine(rough, goal, problem);
    const EnrichedWaves waves = enriched_waves(spiral, goal.closure, problem);
    return {spiral, waves, spectrum_of(waves, {1}, std::nullopt)};
  }

  Wave wave;
  /// Of the growth rate, by each parameter; 0 until it is known.
  TwoValues slopes{};
};

const Register<LocusMaker> onset_locus("onset", make_locus<OnsetLocus>);

} // namespace

} // namespace spirula
