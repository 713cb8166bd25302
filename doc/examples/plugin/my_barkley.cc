// Compiled kinetics. Copy this folder, and change the class to your own model.

#include <spirula/plugin.h>

// The number is that of the species.
class MyBarkley : public spirula::DifferentiatedKinetics<MyBarkley, 2> {
public:
  // The activator comes first, and the inhibitor second.
  std::vector<std::string> species() const override { return {"u", "v"}; }

  // A name, a default, a sentence of documentation, and whether the value must be above zero.
  std::vector<spirula::Constant> constants() const override {
    return {{"a", 0.75, "The threshold is (v + b)/a.", true},
            {"b", 0.01, "The threshold at rest is b/a.", false},
            {"epsilon", 0.025, "The activator's time scale.", true}};
  }

  // Number is double, or a type that carries derivatives along.
  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &state, const double *constants) const {
    const auto &[u, v] = state;
    const Number threshold = (v + constants[1]) / constants[0];
    return {u * (1 - u) * (u - threshold) / constants[2], u - v};
  }

  // The first two species' values at the tip. Leave this out, and Spirula chooses a tip.
  std::array<double, 2> tip(const double *constants) const override {
    return {0.5, constants[0] / 2 - constants[1]};
  }
};

SPIRULA_PLUGIN(MyBarkley, "my-barkley");
