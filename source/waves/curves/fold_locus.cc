#include <spirula/base/errors.h>

#include "waves/branches/branch.h"
#include "waves/branches/turning_point.h"
#include "waves/curves/locus.h"
#include "waves/spirals/transfer.h"
#include "waves/start/cold_start.h"

namespace spirula {

namespace {

/// Where a branch of spirals turns back, as it does when they unpin.
class FoldLocus : public Locus {
public:
  using Locus::Locus;

  LocusPoint first(const double direction, const std::optional<Wave> &saved) override {
    constexpr unsigned int most_steps = 80;
    Branch branch(start_from(saved, problem), parameters[1], direction, problem);
    if (!branch.advance_until([&] { return branch.n_folds > 0; }, most_steps))
      throw NoResult(fmt::format(
          "The branch has no fold up to {} = {:.6g}. Try the other Continuation/Direction.",
          problem.settings.name_of(parameters[1]), branch.value()));
    return located(branch.wave(), 1);
  }

  LocusPoint next(const TwoValues &guess, const unsigned int free) override {
    const Wave moved = with_values(wave, guess);
    Wave solved = moved;
    if (!problem.settle(solved, holding_coordinate(moved, parameters[free], problem.settings)))
      throw NoResult("Newton's method failed.");
    // The mesh is made anew, or it would only ever grow.
    const auto remeshed =
        solved_on(solved, problem.domain_for(solved),
                  holding_coordinate(solved, parameters[free], problem.settings), problem);
    return located(remeshed.value_or(solved), free);
  }

  std::string figure_name() const override { return "omega"; }
  State state() const override { return {{wave}, {}}; }
  void restore(const State &state) override { wave = state.waves.at(0); }

private:
  LocusPoint located(const Wave &near, const unsigned int free) {
    const TurningPoint point = locate_turning_point(near, parameters[free], problem);
    wave = point.wave;
    return solved_point(values_in(wave.scalars), free, point.value, wave.omega());
  }

  Wave wave;
};

const Register<LocusMaker> fold_locus("fold", make_locus<FoldLocus>);

} // namespace

} // namespace spirula
