#include <spirula/kinetics/formulas.h>

#include "support.h"

#include <random>

namespace spirula::test {

namespace {

const std::vector<std::string> names{"u", "v", "c"};
const std::vector<Formulas::Definition> helpers{{"", "s", "u^2 + c*v"}, {"", "t", "sin(s)*u"}};

TEST(Formulas, EveryOperationHasTheDerivativeThatDifferencesTendTo) {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> uniform(0.1, 0.9);
  for (const char *text :
       {"u*(1-u)*(u-(v+c)/0.75)", "-u + (+v) - -(u*v)", "u^2 + v^3*u^4 + (3*u+1)*(2-v)",
        "u^v + (u-2)^5 + 2^u + pow(v, u) + u^c", "sin(u)*cos(v) + tan(u*v)",
        "asin(u) + acos(v)*atan(u) + atan2(u, v-0.5)", "sinh(u)*cosh(v) + tanh(u-v)",
        "asinh(u)*acosh(1+v) + atanh(u)", "exp(-u)*log(v) + ln(u) + log2(u*v) + log10(v)",
        "sqrt(u*v)*erfc(u) + abs(u-v)", "u*sign(v-0.5) + v*rint(3*u) + u*floor(4*v)*ceil(3*u)",
        "min(u, v, 0.5)*max(u*u, v) + sum(u, v*v, 1)*avg(u, 2*v)",
        "if(u < v, u*v, v/u) + if(u > 2, log(-u), v)",
        "u > 0.5 ? (v <= 0.5 ? u*v : u/v) : v >= 0.3 && u != v ? u^3 : v^2",
        "u*(u == v || v > 0.5) + _pi*pi", "t*s + v/s", "c", "1 + 2"}) {
    const Formulas formula("", text, 1, names, helpers);
    for (unsigned int trial = 0; trial < 20; ++trial) {
      double *point = formula.variables();
      std::generate_n(point, names.size(), [&] { return uniform(random); });
      std::array<double, 2> exact{};
      formula.differentiate(exact.size(), exact.data());
      for (unsigned int j = 0; j < exact.size(); ++j) {
        constexpr double step = 1e-6;
        double above = 0, below = 0;
        point[j] += step;
        formula.evaluate(&above);
        point[j] -= 2 * step;
        formula.evaluate(&below);
        point[j] += step;
        EXPECT_NEAR(exact[j], (above - below) / (2 * step), 1e-7 * (1 + std::abs(exact[j])))
            << text;
      }
    }
  }
}

std::array<double, 4> jacobian_of(const std::vector<std::string> &assignments,
                                  const std::array<double, 2> &state) {
  const ModelSettings model = problem_of(assignments).settings.model;
  std::array<double, 4> jacobian{};
  model.medium->jacobian(state.data(), model.tuning, jacobian.data());
  return jacobian;
}

TEST(Formulas, TheTypedJacobianIsTheCompiledOneToRounding) {
  const auto typed = jacobian_of({"Model/Name=expression"}, {0.3, 0.7});
  const auto compiled = jacobian_of({}, {0.3, 0.7});
  for (unsigned int k = 0; k < typed.size(); ++k)
    EXPECT_NEAR(typed[k], compiled[k], 2e-14);
}

TEST(Formulas, TheJacobianIsFiniteWhereTheChainRuleIsNot) {
  const auto jacobian = jacobian_of(
      {"Model/Name=expression", "Model/expression/Reaction=u - sqrt(u*u + v*v + u^4)^3; u-v"},
      {0, 0});
  EXPECT_NEAR(jacobian[0], 1, 1e-9);
  const auto at_cusp = jacobian_of(
      {"Model/Name=expression", "Model/expression/Reaction=u - sqrt(u*u + v*v); u-v"}, {0, 0});
  EXPECT_NEAR(at_cusp[0], 1, 1e-9);
}

} // namespace

} // namespace spirula::test
