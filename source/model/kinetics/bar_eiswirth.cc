#include "model/kinetics/barkley_activator.h"
#include "model/kinetics/registry.h"

namespace spirula {

namespace {

/// Bär and Eiswirth's model: Barkley's activator, with an inhibitor that sets in late.
class BarEiswirth : public WithBarkleyActivator<BarEiswirth> {
public:
  std::vector<Constant> constants() const override {
    return {{"a", 0.84, "The activator's threshold is (v + b)/a.", true},
            {"b", 0.07, "The medium is excitable for b > 0, and oscillates for b < 0."},
            {"epsilon", 0.04, "The activator's time scale, relative to the inhibitor's.", true}};
  }

  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &state, const double *constants) const {
    const auto &[u, v] = state;
    Number production = u < 1 ? 0 : 1;
    if (u > 1. / 3 && u < 1)
      production = 1 - 6.75 * u * (u - 1) * (u - 1);
    return {activator_rate(u, v, constants), production - v};
  }
};

const Register<KineticsPointer> bar_eiswirth("bar-eiswirth", std::make_shared<BarEiswirth>());

} // namespace

} // namespace spirula
