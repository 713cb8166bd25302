#include "model/medium/plane_wave.h"
#include "model/medium/trajectory.h"
#include "support.h"

namespace spirula::test {
namespace {

Problem typed(const std::string &reaction, const std::string &diffusion) {
  return problem_of({"Model/Name=expression", "Model/expression/Variables=u, v",
                     "Model/expression/Constants=k=1", "Model/expression/Reaction=" + reaction,
                     "Model/Diffusion=" + diffusion});
}

const std::string circle = "(1-u^2-v^2)*u-2*v; (1-u^2-v^2)*v+2*u";

TEST(Survey, APointFindsALimitCycleWithItsPeriod) {
  const ModelSettings model = typed(circle, "1, 1").settings.model;
  const TimeSeries loop = Trajectory(*model.medium, model.coefficients, {0.1, 0})
                              .loop()
                              .value_or(TimeSeries{{0}, {{0, 0}}});
  EXPECT_NEAR(loop.length(), pi, 0.01);
  EXPECT_NEAR(loop.span(0), 2, 0.1);
}

TEST(Survey, APointComesToRestInAnyUnitsAndHoweverStiff) {
  const ModelSettings model = typed("1e6*(1e-9-u); 1e-3*(1e18*u-v)", "1, 0").settings.model;
  const Trajectory orbit(*model.medium, model.coefficients, {0, 0});
  EXPECT_EQ(orbit.end, Trajectory::End::at_rest);
  EXPECT_NEAR(orbit.history.at(1000)[1] / 1e9, 1 - std::exp(-1), 5e-3);
  EXPECT_NEAR(orbit.history.states.back()[1] / 1e9, 1, 1e-5);
}

TEST(Survey, APointThatBlowsUpIsToldSo) {
  const ModelSettings model = typed("u^2; -v", "1, 0").settings.model;
  const Trajectory orbit(*model.medium, model.coefficients, {1, 1});
  EXPECT_EQ(orbit.end, Trajectory::End::undefined);
  EXPECT_NEAR(orbit.history.times.back(), 1, 0.01);
}

/// With a slow inhibitor the front is Nagumo's, whose speed is (1 - 2 threshold) √(rate/2).
TEST(Survey, FindsTheActivatorAndNagumosSpeed) {
  const Problem problem = typed("0.1*(v-u); 50*v*(1-v)*(v-0.1-u)", "0, 1");
  const PlaneWave &wave = *problem.settings.model.medium->plane_wave;
  EXPECT_EQ(wave.activator, 1);
  EXPECT_NEAR(wave.speed, 4, 0.12);
  EXPECT_NEAR(problem.blank_wave().scales().length, 1 / std::sqrt(50), 0.02);
}

/// A train with the wavenumber k has the amplitude √(1 - k²) and the frequency 2.
TEST(Survey, FindsAnOscillatorsWaveTrain) {
  const Problem problem = typed(circle, "1, 1");
  const PlaneWave &wave = *problem.settings.model.medium->plane_wave;
  EXPECT_NEAR(wave.history.length(), pi, 0.03);
  EXPECT_NEAR(wave.history.span(0) / 2, std::sqrt(1 - std::pow(2 / wave.speed, 2)), 0.02);
  EXPECT_TRUE(problem.blank_wave().excitation->is_phase_wave);
}

} // namespace
} // namespace spirula::test
