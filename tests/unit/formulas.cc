#include "model/formulas/formulas.h"

#include "model/formulas/formula_kinetics.h"
#include "model/formulas/removable_singularities.h"
#include "support.h"

#include <deal.II/base/function_parser.h>

#include <boost/algorithm/string/replace.hpp>

#include <random>

namespace spirula::test {

namespace {

const std::vector<std::string> names{"u", "v", "c"};
const std::vector<Formulas::Definition> helpers{{"", "s", "u^2 + c*v"}, {"", "t", "sin(s)*u"}};

/// deal.II's own reading of a formula in u, v and c, which is muParser's.
class Oracle {
public:
  explicit Oracle(std::string text) {
    for (const auto &[ours, theirs] :
         {std::pair("t*s + v/s", "sin(u^2+c*v)*u*(u^2+c*v) + v/(u^2+c*v)"), std::pair("**", "^"),
          std::pair("sech(", "1/cosh("), std::pair("heaviside(u-0.5)", "(u>=0.5)"),
          std::pair("_pi", "pi")})
      boost::replace_all(text, ours, theirs);
    parser.initialize("u,v,c", text, {{"pi", pi}});
  }

  double at(const double u, const double v = 0, const double c = 0) const {
    return parser.value({u, v, c});
  }

private:
  dealii::FunctionParser<3> parser;
};

TEST_P(Vectors, EveryOperationHasMuParsersValueAndTheDerivativeThatDifferencesTendTo) {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> uniform(0.1, 0.9);
  for (const char *text : {"u*(1-u)*(u-(v+c)/0.75)",
                           "-u + (+v) - -(u*v)",
                           "u^2 + v^3*u^4 + (3*u+1)*(2-v)",
                           "u^v + (u-2)^5 + 2^u + pow(v, u) + u^c",
                           "sin(u)*cos(v) + tan(u*v)",
                           "asin(u) + acos(v)*atan(u) + atan2(u, v-0.5)",
                           "sinh(u)*cosh(v) + tanh(u-v)",
                           "asinh(u)*acosh(1+v) + atanh(u)",
                           "exp(-u)*log(v) + ln(u) + log2(u*v) + log10(v)",
                           "sqrt(u*v)*erfc(u) + abs(u-v)",
                           "u*sign(v-0.5) + v*rint(3*u) + u*floor(4*v)*ceil(3*u)",
                           "min(u, v, 0.5)*max(u*u, v) + sum(u, v*v, 1)*avg(u, 2*v)",
                           "if(u < v, u*v, v/u) + if(u > 2, log(-u), v)",
                           "u > 0.5 ? (v <= 0.5 ? u*v : u/v) : v >= 0.3 && u != v ? u^3 : v^2",
                           "u*(u == v || v > 0.5) + _pi*pi",
                           "t*s + v/s",
                           "u**2*sech(v) + heaviside(u-0.5)*v**-1.5",
                           "u/(exp(3*u)-1) + (1-exp(-v))",
                           "c",
                           "v",
                           "1 + 2",
                           "-u^2 + 2^-v*u + u/-v*c + v^u^c - u-v-c + u/v/c",
                           "1 + u < 1 + v || u > 0.7 && v < 0.3",
                           ".5*u + 2.*v + 1e-1*c + 1E+1",
                           "u^-2 + u/c + max(u-0.5, 0)^1.5"}) {
    const Formulas formula("", text, 1, names, helpers);
    const Oracle oracle(text);
    const FormulaKinetics compiled({"u", "v"}, {}, formula.graphed(2), {1, 1});
    // More than a program takes at a time.
    constexpr std::size_t n_points = 200;
    std::vector<double> states(2 * n_points), values(n_points), slopes(2 * n_points);
    std::generate(states.begin(), states.end(), [&] { return uniform(random); });
    const double constant = uniform(random);
    const auto couplings = compiled.jacobian_couplings();
    FormulaProgram(compiled.formulas.graph, compiled.formulas.results)
        .run(n_points, {states.data(), n_points}, &constant, {values.data(), n_points});
    compiled.jacobians_of_batch(n_points, {states.data(), n_points}, &constant,
                                {slopes.data(), n_points});
    for (std::size_t k = 0; k < n_points; ++k) {
      const auto parsed = [&](const unsigned int j, const double shift) {
        std::array point{states[k], states[n_points + k], constant};
        point[j] += shift;
        return oracle.at(point[0], point[1], point[2]);
      };
      EXPECT_NEAR(values[k], parsed(0, 0), 1e-14 * (1 + std::abs(values[k]))) << text;
      std::array<double, 2> exact{};
      for (std::size_t row = 0; row < couplings.size(); ++row)
        exact[couplings[row][1]] = slopes[row * n_points + k];
      constexpr double step = 1e-6;
      for (unsigned int j = 0; j < 2; ++j)
        EXPECT_NEAR(exact[j], (parsed(j, step) - parsed(j, -step)) / (2 * step),
                    1e-7 * (1 + std::abs(exact[j])))
            << text;
    }
  }
}

TEST_P(Vectors, FormulasOverflowAndAreUndefinedWhereTheStandardLibrarysAre) {
  const std::array states{-1e300, -800., -1., 0., 1e-310, 705., 800., std::nan("")};
  for (const char *text : {"exp(u)", "log(u)", "tanh(u)", "sqrt(u)", "u^1.5", "2^u", "abs(u)"}) {
    const Formulas formula("", text, 1, {"u"});
    const Oracle oracle(text);
    std::array<double, states.size()> values{};
    const GraphedFormulas graphed = formula.graphed(1);
    FormulaProgram(graphed.graph, graphed.results)
        .run(states.size(), {states.data(), 0}, nullptr, {values.data(), 0});
    for (std::size_t k = 0; k < states.size(); ++k) {
      const double expected = oracle.at(states[k]);
      EXPECT_TRUE(values[k] == expected || (std::isnan(values[k]) && std::isnan(expected)) ||
                  std::abs(values[k] - expected) < 1e-13 * std::abs(expected) + 1e-300)
          << text << " at " << states[k] << " is " << values[k];
    }
  }
}

double value_of(const std::string &text, const double u) {
  return Formulas("", text, 1, {"u"}).at(&u)[0];
}

TEST(Formulas, AChainOfComparisonsSaysThatAllHold) {
  for (const double u : {1., 2., 2.5, 3., 4.}) {
    EXPECT_EQ(value_of("2 < u < 3", u), 2 < u && u < 3 ? 1 : 0);
    EXPECT_EQ(value_of("4 > 3 >= u > 1 + 1", u), 3 >= u && u > 2 ? 1 : 0);
    EXPECT_EQ(value_of("2 == u == 2", u), u == 2 ? 1 : 0);
    EXPECT_EQ(value_of("(2 < u) < 3", u), 1);
  }
}

TEST(Formulas, WhatIsAmbiguousRandomOrBrokenIsRefused) {
  for (const std::string &text : std::vector<std::string>{
           "2 < u > 3", "u < 2 == 1", "u != 1 != 2", "rnd()", "min()", "exp(u, 2)", "2u", "u(2)",
           "u +", "(u", "u)", "u ? 1", "1e999", ".",
           std::string(5000, '(') + "u" + std::string(5000, ')'), std::string(5000, '-') + "u"})
    EXPECT_THROW(value_of(text, 0), InputError) << text.substr(0, 20);
}

TEST(Formulas, TheInverseHyperbolicSineIsOddFarOutToo) {
  EXPECT_NEAR(value_of("asinh(u)", -1e9), -std::log(2e9), 1e-13);
}

TEST(Formulas, AGateIsCoupledOnlyToItselfAndTheVoltage) {
  const Formulas gated("", "m*h*(1-V); exp(V)-m; V^2-h", 3, {"V", "m", "h"});
  const std::vector<BatchedKinetics::Coupling> expected{{0, 0}, {1, 0}, {2, 0}, {0, 1},
                                                        {1, 1}, {0, 2}, {2, 2}};
  EXPECT_EQ(FormulaKinetics({"V", "m", "h"}, {}, gated.graphed(3), {1, 1, 1}).jacobian_couplings(),
            expected);
}

std::array<double, 4> jacobian_of(const std::vector<std::string> &assignments,
                                  const std::array<double, 2> &state) {
  const ModelSettings model = problem_of(assignments).settings.model;
  std::array<double, 4> jacobian{};
  model.medium->jacobian(state.data(), model.coefficients, jacobian.data());
  return jacobian;
}

TEST(Formulas, TheTypedJacobianIsTheCompiledOneToRounding) {
  const auto typed = jacobian_of({"Model/Name=expression"}, {0.3, 0.7});
  const auto compiled = jacobian_of({}, {0.3, 0.7});
  for (unsigned int k = 0; k < typed.size(); ++k)
    EXPECT_NEAR(typed[k], compiled[k], 2e-14);
}

TEST(Formulas, AQuotientHasItsLimitAndSlopeNextToItsZeroOverZero) {
  struct Case {
    const char *text;
    double place, value, slope;
  };
  for (const auto &[text, place, value, slope] :
       {Case{"u/(exp(u)-1)", 0, 1, -0.5}, Case{"log(1+u)/u", 0, 1, -0.5},
        Case{"u/(2^u-1)", 0, 1 / M_LN2, -0.5}, Case{"(u+40)/(1-exp(-(u+40)/10))", -40, 10, 0.5},
        Case{"sin(u)^2/u", 0, 0, 1}}) {
    const ModelSettings model =
        Parameters::read(
            MPI_COMM_WORLD, "/dev/null",
            {"Model/Name=expression", fmt::format("Model/expression/Reaction={}; u-v", text)})
            .settings.model;
    for (const double offset : {0., 1e-320, -1e-20, 3e-16, -1e-14, 1e-11, 1e-8}) {
      const State state{place + offset, 0};
      State rates(2), jacobian(4);
      model.medium->rates(state.data(), model.coefficients, rates.data());
      model.medium->jacobian(state.data(), model.coefficients, jacobian.data());
      EXPECT_NEAR(rates[0], value + slope * offset, 1e-9 * (1 + value)) << text << " " << offset;
      EXPECT_NEAR(jacobian[0], slope, 1e-5) << text << " " << offset;
    }
  }
}

TEST(Formulas, APoleOrAJumpIsLeftAsItIs) {
  for (const auto &[text, value] :
       {std::pair("1/(exp(u)-1)", 1e12), std::pair("abs(u)/(exp(u)-1)", 1.)}) {
    const ModelSettings model =
        Parameters::read(
            MPI_COMM_WORLD, "/dev/null",
            {"Model/Name=expression", fmt::format("Model/expression/Reaction={}; u-v", text)})
            .settings.model;
    State rates(2);
    model.medium->rates(State{1e-12, 0}.data(), model.coefficients, rates.data());
    EXPECT_NEAR(rates[0] / value, 1, 1e-9) << text;
  }
}

TEST(Formulas, AQuotientKeepsItsValuesHoweverFlatItIsFarFromAPole) {
  const std::vector<double> no_constants;
  for (const char *text : {"u^11/(35^11+u^11)", "1/(1+(0.5/u)^17)", "u^63/(1e-3^63+u^63)",
                           "u*exp(-u/1e9)/(1e-6+u)", "(u^3+1)^4/(u+1)^12/(1+1/(u-7))"}) {
    const Formulas typed("", text, 1, {"u"});
    const GraphedFormulas bridged = without_removable_singularities(typed.graphed(1), {}, {0.1});
    const NodeValues values(bridged.graph, bridged.results, no_constants);
    for (const double u : {2e-6, 9e-4, 0.4, 15., 40.})
      EXPECT_NEAR(values.at({{u}})[0][0], Oracle(text).at(u), 1e-12 * std::abs(Oracle(text).at(u)))
          << text << " at " << u;
  }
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
