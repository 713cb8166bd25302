#include <spirula/kinetics/differentiated.h>
#include <spirula/kinetics/registry.h>

namespace spirula {

namespace {

/// Barkley's model.
class Barkley : public DifferentiatedKinetics<Barkley, 2> {
public:
  std::vector<std::string> species() const override { return {"u", "v"}; }

  std::vector<Constant> constants() const override {
    return {{"a", 0.75, "The activator's threshold is (v + b)/a.", true},
            {"b", 0.01, "The threshold of the medium at rest is b/a."},
            {"epsilon", 0.025, "The activator's time scale, relative to the inhibitor's.", true}};
  }

  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &state, const double *constants) const {
    const auto &[u, v] = state;
    const double a = constants[0], b = constants[1], epsilon = constants[2];
    return {u * (1 - u) * (u - (v + b) / a) / epsilon, u - v};
  }

  std::array<double, 2> tip(const double *constants) const override {
    return {0.5, constants[0] / 2 - constants[1]};
  }
};

const RegisterKinetics<Barkley> barkley("barkley");

} // namespace

} // namespace spirula
