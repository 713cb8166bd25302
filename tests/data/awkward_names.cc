// A plugin with Barkley's kinetics, under names that are hard on files.

#include <spirula/plugin.h>

class AwkwardNames : public spirula::DifferentiatedKinetics<AwkwardNames, 2> {
public:
  std::vector<std::string> species() const override { return {"level", "v \"<&>\\,\té"}; }

  std::vector<spirula::Constant> constants() const override {
    return {{"g_Ca", 0.75, "Barkley's a.", true},
            {"k_12", 0.01, "Barkley's b.", false},
            {"omega", 0.025, "Barkley's epsilon.", true},
            {"K_12", 1, "A factor on the inhibitor's rate.", true}};
  }

  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &state, const double *constants) const {
    const auto &[u, v] = state;
    return {u * (1 - u) * (u - (v + constants[1]) / constants[0]) / constants[2],
            constants[3] * (u - v)};
  }

  std::array<double, 2> tip(const double *constants) const override {
    return {0.5, constants[0] / 2 - constants[1]};
  }
};

SPIRULA_PLUGIN(AwkwardNames, "awkward");
