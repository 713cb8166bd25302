#include <spirula/base/errors.h>

#include "waves/curves/locus.h"
#include "waves/start/critical.h"
#include "waves/start/finger.h"

namespace spirula {

namespace {

/// Where the core becomes infinite.
class CriticalLocus : public Locus {
public:
  CriticalLocus(const TwoParameters &parameters, Problem &problem) : Locus(parameters, problem) {
    problem.settings.boundary.activator = ActivatorCondition::neumann;
  }

  LocusPoint first(double /*direction*/, const std::optional<Wave> & /*saved*/) override {
    return refined(rough_critical_finger(parameters[1], problem, std::nullopt), 1);
  }

  LocusPoint next(const TwoValues &guess, const unsigned int free) override {
    const Wave moved = with_values(finger, guess);
    return refined(
        straight_finger_on_arm(moved, length_for_finger(moved, problem), parameters[free], problem),
        free);
  }

  std::string figure_name() const override { return "finger_speed"; }
  State state() const override { return {{finger}, {}}; }
  void restore(const State &state) override { finger = state.waves.at(0); }

private:
  LocusPoint refined(const std::optional<Wave> &rough, const unsigned int free) {
    const CriticalPoint point =
        critical_point_from(rough, parameters[free], problem.settings.mesh.tolerance, problem, {});
    finger = rough.value_or(point.finger.wave);
    return solved_point(values_in(finger.scalars), free, point.value,
                        point.finger.wave.frame().velocity.norm());
  }

  Wave finger;
};

const Register<LocusMaker> critical_locus("critical", make_locus<CriticalLocus>);

} // namespace

} // namespace spirula
