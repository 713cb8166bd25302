#include <spirula/kinetics/differentiated.h>

#include "model/kinetics/registry.h"

namespace spirula {

namespace {

/// FitzHugh and Nagumo's model, in Winfree's scaling.
class FitzHughNagumo : public DifferentiatedKinetics<FitzHughNagumo, 2> {
public:
  std::vector<std::string> species() const override { return {"u", "v"}; }

  std::vector<Constant> constants() const override {
    return {{"beta", 0.68, "The inhibitor grows at the rate epsilon (u + beta - gamma v)."},
            {"gamma", 0.5, "The inhibitor's decay."},
            {"epsilon", 0.3, "The activator grows at the rate (u - u^3/3 - v)/epsilon.", true}};
  }

  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &state, const double *constants) const {
    const auto &[u, v] = state;
    const double beta = constants[0], gamma = constants[1], epsilon = constants[2];
    return {(u - u * u * u * (1. / 3) - v) * (1 / epsilon), epsilon * (u + beta - gamma * v)};
  }

  std::array<double, 2> tip(const double * /*constants*/) const override { return {0, 0}; }
};

const Register<KineticsPointer> fitzhugh_nagumo("fitzhugh-nagumo",
                                                std::make_shared<FitzHughNagumo>());

} // namespace

} // namespace spirula
