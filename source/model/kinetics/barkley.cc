#include "model/kinetics/barkley_activator.h"
#include "model/kinetics/registry.h"

namespace spirula {

namespace {

/// Barkley's model.
class Barkley : public WithBarkleyActivator<Barkley> {
public:
  std::vector<Constant> constants() const override {
    return {{"a", 0.75, "The activator's threshold is (v + b)/a.", true},
            {"b", 0.01, "The threshold of the medium at rest is b/a."},
            {"epsilon", 0.025, "The activator's time scale, relative to the inhibitor's.", true}};
  }

  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &state, const double *constants) const {
    const auto &[u, v] = state;
    return {activator_rate(u, v, constants), u - v};
  }
};

const Register<KineticsPointer> barkley("barkley", std::make_shared<Barkley>());

} // namespace

} // namespace spirula
