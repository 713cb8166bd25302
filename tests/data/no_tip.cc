// A plugin that names no tip, and has its activator second: the Brusselator.

#include <spirula/plugin.h>

namespace {

class NoTip : public spirula::DifferentiatedKinetics<NoTip, 2> {
public:
  std::vector<std::string> species() const override { return {"Y", "X"}; }
  std::vector<spirula::Constant> constants() const override { return {{"A", 1, ""}, {"B", 3, ""}}; }

  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &state, const double *constants) const {
    const auto &[y, x] = state;
    const Number turnover = constants[1] * x - x * x * y;
    return {turnover, constants[0] - x - turnover};
  }
};

} // namespace

SPIRULA_PLUGIN(NoTip, "no-tip");
