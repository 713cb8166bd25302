#include "numerics/paths/events.h"
#include "numerics/paths/follower.h"
#include "numerics/refinement/refinement.h"
#include "support.h"
#include "waves/branches/step_meshing.h"
#include "waves/curves/curve.h"

namespace spirula::test {
namespace {

/// The curve p = f(x), with a Newton corrector of its own.
struct Graph : Family {
  using Function = double (*)(double);
  Graph(const Function f, const double x) : f(f), x(x) {}

  double slope_at(const double at) const { return (f(at + 1e-6) - f(at - 1e-6)) / 2e-6; }
  Coordinates coordinates() const override { return {exact_parameter.value_or(f(x)), x}; }
  Coordinates scales() const override { return {4, 0.3}; }
  /// Its sign and length are not the follower's business.
  std::optional<Coordinates> tangent(const Coordinates & /*normal*/) override {
    return Coordinates{-7 * slope_at(x), -7};
  }

  Neighbour correct(const Step &step) const override {
    auto next = std::make_shared<Graph>(f, step.prediction[1]);
    const auto miss = [&] { return (step.normal * (next->coordinates() - step.prediction)).sum(); };
    for (unsigned int k = 0; k < 8; ++k)
      next->x -= miss() / (step.normal[0] * slope_at(next->x) + step.normal[1]);
    if (!(std::abs(miss()) < 1e-12) || !step.is_met_by(next->coordinates(), 0))
      return Neighbour::none("No root.");
    if (step.holds_parameter)
      next->exact_parameter = step.prediction[0];
    return {next};
  }

  Function f;
  double x;
  std::optional<double> exact_parameter;
};

Follower path_along(const Graph::Function f, const double x, const unsigned int patience = 0) {
  return {std::make_shared<Graph>(f, x), Follower::Bearing::along_parameter(2, 1), {"p", patience}};
}

double s_curve(const double x) {
  return x * x * x - x;
}

TEST(Follower, PassesBothFoldsOfAnSAndLandsOnItsTarget) {
  Follower path = path_along(s_curve, -2, 30);
  double last = -2;
  path.go_to(6, [&] { EXPECT_LT(std::exchange(last, path.as<Graph>().x), path.as<Graph>().x); });
  EXPECT_EQ(path.value(), 6);
  EXPECT_NEAR(path.as<Graph>().x, 2, 1e-10);
  EXPECT_EQ(path.n_folds, 2);
}

TEST(Follower, ACopyTurnsBackByItself) {
  Follower path = path_along(s_curve, 2);
  path.look_ahead();
  Follower copy = path;
  copy.go_to(1.875);
  path.go_to(24);
  EXPECT_NEAR(copy.as<Graph>().x, 1.5, 1e-10);
  EXPECT_NEAR(path.as<Graph>().x, 3, 1e-10);
}

TEST(Follower, NamesTheFoldBeforeATargetThatItCannotReach) {
  Follower path = path_along([](const double x) { return 1 - x * x; }, -2, 30);
  try {
    path.go_to(2);
    FAIL();
  } catch (const PathEnd &end) {
    EXPECT_NE(std::string(end.what()).find("has a fold near p = 0.9"), std::string::npos)
        << end.what();
  }
  EXPECT_EQ(path.n_folds, 1);
}

TEST(Follower, StopsWhereThePathEndsAndGivesTheCause) {
  Follower path = path_along([](const double x) { return x < 1 ? x : std::nan(""); }, 0);
  try {
    path.go_to(2);
    FAIL();
  } catch (const PathEnd &end) {
    EXPECT_EQ(end.cause, "No root.");
  }
  EXPECT_NEAR(path.value(), 1, 1e-3);
}

TEST(Follower, WalksInStepsThatTheSolverCanTake) {
  double reached = 0;
  const auto solve_at = [&](const double share) {
    return share - reached < 0.07 && (reached = share) > 0;
  };
  EXPECT_TRUE(walk(solve_at));
  EXPECT_EQ(reached, 1);
  EXPECT_FALSE(walk([](const double share) { return share < 0.5; }));
}

TEST(Follower, MarchesUpToAnObstacleOrUntilItIsToldToStop) {
  double reached = 0;
  const auto step_by = [&](const double share) {
    return reached + share < pi && (reached += share) > 0;
  };
  EXPECT_TRUE(march(
      step_by, [&] { return reached < 2; }, 1e-3));
  EXPECT_EQ(reached, 2);
  EXPECT_FALSE(march(
      step_by, [] { return true; }, 1e-3));
  EXPECT_NEAR(reached, pi, 3e-3);
}

TEST(Events, TheBarOfAZeroCoversItsErrorWhateverTheNoise) {
  for (const double noise : {0., 1e-9, 1e-6, 1e-4})
    for (const double first_slope : {0., 1.5, 3.}) {
      ZeroSearch search(1, 1e-10, first_slope);
      const std::optional<Measured> zero = search.from(0.5, [&](const double x) {
        return Measured{std::exp(x) - 2 + noise * std::sin(1e12 * x), {noise}};
      });
      ASSERT_TRUE(zero);
      EXPECT_LE(std::abs(zero.value_or(Measured()).value - std::log(2)),
                zero.value_or(Measured()).error.total() + 1e-16);
      EXPECT_LE(zero.value_or(Measured()).error.total(), 1e-10 + 2 * noise);
    }
}

TEST(Events, ABracketKeepsTheSecantFromRunningOff) {
  ZeroSearch search(1, 1e-9, 1e-3);
  search.beyond = -1;
  const auto zero = search.from(9, [](const double x) { return Measured{std::atan(x - 1), {}}; });
  EXPECT_NEAR(zero.value_or(Measured()).value, 1, 1e-9);
}

TEST(Events, AFigureWithoutAZeroGivesNone) {
  EXPECT_FALSE(ZeroSearch(1, 1e-6).from(0, [](const double x) {
    return Measured{std::exp(x), {}};
  }));
}

TEST(Events, AFoldIsTheParametersExtremum) {
  ZeroSearch search(1, 0);
  const LocatedFold fold = locate_fold(search, 0.4, [](const double x) {
                             return FoldSample{{s_curve(x), {}}, 3 * x * x - 1, 1e-8};
                           }).value_or(LocatedFold());
  EXPECT_LE(std::abs(fold.parameter.value + 2 / std::sqrt(27)),
            fold.parameter.error.total() + 1e-16);
  EXPECT_LE(fold.parameter.error.total(), 1e-8);
  EXPECT_LE(std::abs(fold.place - 1 / std::sqrt(3)), fold.spread);
}

/// Each measure takes a known factor off its own part.
struct KnownErrors : Approximation {
  ErrorBar solve_and_estimate() override { return error; }
  double allowed_error() const override { return 1e-3; }
  bool enlarge_domain() override { return (error.boundary /= 100) > 0; }
  bool sharpen_steps() override { return (error.smoothing /= 4) > 0; }
  bool refine_mesh() override { return (error.mesh /= 16) > 1e-6; }
  ErrorBar error;
};

TEST(Refinement, ReducesOnlyThePartsThatAreTooLarge) {
  KnownErrors known;
  known.error = {0.1, 1e-5, 0, 1e-2};
  EXPECT_TRUE(converge(known, 5 + 1));
  EXPECT_EQ(known.error.boundary, 1e-5);
  EXPECT_EQ(known.error.mesh, 0.1 / 256);
  EXPECT_EQ(known.error.smoothing, 1e-2 / 64);
}

TEST(Refinement, SaysWhenNothingHelps) {
  KnownErrors known;
  known.error = {0.1, 0, 1e-2};
  EXPECT_FALSE(converge(known, 1000));
}

/// The circle (p - 2)² + (q - 2)² = 1, from its top.
struct CircleLocus : Locus {
  using Locus::Locus;

  LocusPoint first(double /*direction*/, const std::optional<Wave> & /*saved*/) override {
    return {{2, 3}, {}, 0};
  }

  LocusPoint next(const TwoValues &guess, const unsigned int free) override {
    const double square = 1 - std::pow(guess[1 - free] - 2, 2);
    if (square < 0)
      throw NoResult("That is beside the circle.");
    return solved_point(guess, free, {2 + std::copysign(std::sqrt(square), guess[free] - 2), {}},
                        0);
  }

  std::string figure_name() const override { return ""; }
  State state() const override { return {}; }
  void restore(const State & /*state*/) override {}
};

struct Curves : testing::Test {
  Problem problem = problem_of({});
  CircleLocus locus{{Scalar::constant(0), Scalar::constant(1)}, problem};
  Curve curve{locus, locus.first(1, std::nullopt), {2, 3}, 1, *problem.context};
};

TEST_F(Curves, GoOnceRoundACircleThroughACheckpointAtEachStep) {
  double angle = pi / 2;
  for (unsigned int step = 0; step < 100 && angle > -3 * pi / 2; ++step) {
    curve = Curve(locus, curve.save(), *problem.context);
    curve.step();
    const auto [p, q] = curve.point().values;
    const double turn = std::remainder(std::atan2(q - 2, p - 2) - angle, 2 * pi);
    EXPECT_LT(turn, 0);
    angle += turn;
  }
  EXPECT_LE(angle, -3 * pi / 2);
}

TEST_F(Curves, MeetListedValuesOnEitherSideAndMissThoseBeyondATurn) {
  for (const double p : {2.6, 1.2}) {
    curve.go_to(p);
    EXPECT_NEAR(curve.point().values[1], 2 + std::sqrt(1 - (p - 2) * (p - 2)), 1e-12);
  }
  EXPECT_THROW(curve.go_to(0.5), PathEnd);
}

TEST(StepMeshing, IsFineFromAFailureWithinTheNoiseUntilStepsAreLongAgain) {
  StepMeshing meshing;
  const auto roughness_of_step = [&](const double size, const bool is_retry) {
    Step step{};
    step.size = size;
    step.is_retry = is_retry;
    const StepMeshing used = meshing.for_step(step);
    meshing = used.after(step);
    return used.applied_to({}).resolution / MeshSettings().resolution;
  };
  EXPECT_EQ(roughness_of_step(0.3, true), 1);
  EXPECT_EQ(roughness_of_step(0.01, false), 1);
  EXPECT_EQ(roughness_of_step(0.01, true), 0.25);
  EXPECT_EQ(roughness_of_step(0.1, false), 0.25);
  for (unsigned int failure = 0; failure < 3; ++failure)
    EXPECT_EQ(roughness_of_step(0.01, true), 0.0625);
  for (const double share : {0.0625, 0.25, 1., 1.})
    EXPECT_EQ(roughness_of_step(1, false), share);
}

} // namespace
} // namespace spirula::test
