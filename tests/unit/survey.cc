#include "model/medium/plane_wave.h"
#include "model/medium/point_kinetics.h"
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

/// So smooth a train can be moved along its ring with no change but rounding.
TEST(Survey, ALongSmoothTrainTakesAnyPeriodNearItsOwn) {
  Problem problem = typed("(1-u^2-v^2)*u+(u^2+v^2)*v; (1-u^2-v^2)*v-(u^2+v^2)*u", "1, 1");
  WaveTrain train = problem.train();
  for (double wavelength = 100; wavelength < 1000; wavelength *= 1.2) {
    ASSERT_TRUE(train.set_wavelength(wavelength));
    const double wavenumber = 2 * pi / (1.01 * wavelength);
    ASSERT_TRUE(train.set_period(2 * pi / (1 - wavenumber * wavenumber))) << wavelength;
    EXPECT_NEAR(train.wavelength() / wavelength, 1.01, 1e-4);
  }
}

/// No species acts on itself, or on the one that acts on it. Each lags a sixth of a turn behind
/// that one, so a train with the wavenumber k has about the frequency √3 (1 + k²).
TEST(Survey, FindsTheTrainOfARingOfFeedback) {
  const Problem problem = problem_of(
      {"Model/Name=expression", "Model/expression/Variables=x, y, z", "Model/Diffusion=1, 1, 1",
       "Model/expression/Reaction=-2.4*tanh(z)-x; 2.4*tanh(x)-y; 2.4*tanh(y)-z"});
  const PlaneWave &wave = *problem.settings.model.medium->plane_wave;
  ASSERT_TRUE(wave.has_wave());
  const double frequency = 2 * pi / wave.history.length();
  EXPECT_NEAR(frequency, std::sqrt(3) * (1 + std::pow(frequency / wave.speed, 2)), 0.02);
  EXPECT_TRUE(problem.blank_wave().excitation->is_phase_wave);
}

/// Prey with a threshold die out from any small state, and no kick brings in the predator. Next to
/// the Hopf point at 0.6, the frequency is √(uv) at the equilibrium.
TEST(Survey, FindsAnOscillationBesideARestState) {
  const Problem problem = typed("3*u*(u-0.2)*(1-u)-u*v; (u-0.595)*v", "1, 1");
  const PlaneWave &wave = *problem.settings.model.medium->plane_wave;
  ASSERT_TRUE(wave.has_wave());
  EXPECT_NEAR(2 * pi / wave.history.length(), std::sqrt(0.595 * 3 * 0.395 * 0.405), 0.02);
}

TEST(Survey, TheDrivingRateIsThatOfTheStrongestLoopInAnyUnits) {
  for (const auto &[reaction, rate] :
       {std::pair("x-3e6*z; 1e-9*x-50*y; 9e3*y+1e-6*x", 3.), std::pair("x; y; -z", 1.),
        std::pair("0.1*x; -y; -z", 0.1), std::pair("-x; 5*x; 7*y-z", 0.)}) {
    const ModelSettings model =
        Parameters::read(MPI_COMM_WORLD, "/dev/null",
                         {"Model/Name=expression", "Model/expression/Variables=x, y, z",
                          "Model/Diffusion=1, 1, 1",
                          fmt::format("Model/expression/Reaction={}", reaction)})
            .settings.model;
    EXPECT_NEAR(PointJacobian(*model.medium, model.coefficients, {0, 0, 0}).driving_rate(), rate,
                1e-12)
        << reaction;
  }
}

} // namespace
} // namespace spirula::test
