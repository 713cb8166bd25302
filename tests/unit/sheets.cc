#include "discretization/sheet/sheet_stepper.h"
#include "discretization/sheet/sheet_tips.h"
#include "support.h"

namespace spirula::test {

namespace {

const Window two_pi_square{pi / 2, {0, 0}, {4, 4}};

/// The second row is a step, which makes the cells along it small.
Sheet sheet_with_step(const std::function<double(const Point &)> &first, const int finest_level) {
  return {
      MPI_COMM_WORLD,
      two_pi_square,
      {finest_level, {infinity, 1e-3}, {false, false}},
      sampler_of([&](const Point &p) { return Point(first(p), p[0] + p[1] / 3 > 3.3 ? 1 : 0); })};
}

double largest_error(const Sheet &sheet, const std::function<double(const Point &)> &exact) {
  std::vector<Point> points;
  for (unsigned int k = 0; k < 400; ++k)
    points.emplace_back(std::fmod(0.618 * k, 2 * pi), 2 * pi * k / 400);
  const Matrix values = sheet.sample(points, {0});
  double largest = 0;
  for (std::size_t k = 0; k < points.size(); ++k)
    largest = std::max(largest, std::abs(values(k, 0) - exact(points[k])));
  return largest;
}

TEST_P(Vectors, ARippleOnASheetDecaysAsInTheHeatEquationAcrossHangingNodes) {
  const auto ripple = [](const Point &p) { return std::cos(p[0]) * std::cos(p[1]); };
  Matrix diffusion(2, 2);
  diffusion(0, 0) = 1;
  Sheet sheet = sheet_with_step(ripple, 2);
  EXPECT_LT(sheet.n_nodes(), 65 * 65 * 0.6);
  DiffusionSteps steps(diffusion, {1, 1}, 0.01, pi / 8);
  for (unsigned int k = 0; k < 30; ++k)
    steps.advance(sheet.nodes(), sheet.rows(), 0.01);
  EXPECT_LT(largest_error(sheet, [&](const Point &p) { return std::exp(-0.6) * ripple(p); }), 3e-4);
}

TEST(Sheet, ANewMeshKeepsAPolynomial) {
  const auto quartic = [](const Point &p) { return std::pow(p[0] * (p[1] - 2) / 20, 4) + p[0]; };
  Sheet sheet = sheet_with_step(quartic, 3);
  const std::size_t n_with_step = sheet.n_nodes();
  std::fill_n(sheet.rows() + sheet.nodes().stride, sheet.nodes().n_free, 0.);
  sheet.remesh();
  EXPECT_LT(sheet.n_nodes(), n_with_step / 2);
  EXPECT_LT(largest_error(sheet, quartic), 1e-12);
}

TEST(Sheet, AGateStaysBetweenZeroAndOne) {
  const Sampler step =
      sampler_of([](const Point &p) { return Point(0, p[0] > 2 + p[1] / 7 ? 1 : 0); });
  const Sheet coarse(MPI_COMM_WORLD, two_pi_square, {0, {infinity, infinity}, {false, true}}, step);
  Sheet fine(MPI_COMM_WORLD, {0.7, {0, 0}, {9, 9}}, {3, {infinity, 1e-3}, {false, true}},
             coarse.sampler());
  fine.remesh();
  EXPECT_NEAR(fine.bounds_of(1).first, 0, 1e-15);
  EXPECT_NEAR(fine.bounds_of(1).second, 1, 1e-15);
}

TEST(Sheet, TipsHaveTheirPlacesAndCharges) {
  const Sheet sheet(
      MPI_COMM_WORLD, two_pi_square, {0, {infinity, infinity}, {false, false}},
      sampler_of([](const Point &p) { return Point((p[0] - 1) * (p[0] - 4), p[1] - p[0]); }));
  const std::vector<ChargedTip> tips = tips_on(sheet, {{0, 1}, {0, 1}});
  ASSERT_EQ(tips.size(), 2);
  for (const ChargedTip &tip : tips)
    EXPECT_LT(tip.place.distance(tip.charge > 0 ? Point(4, 5) : Point(1, 2)), 1e-9);
  EXPECT_EQ(tips[0].charge + tips[1].charge, 0);
}

/// The largest error after an upstroke, in FitzHugh's model with a gate m that is far quicker than
/// the steps.
double error_of_reaction(const double step, const bool has_tables, const double excitability = 1) {
  ModelSettings model =
      Parameters::read(
          MPI_COMM_WORLD, "/dev/null",
          {"Model/Name=expression", "Model/Diffusion=1, 0, 0", "Model/expression/Variables=u, m, v",
           "Model/expression/Reaction=2*m - u - v; 1e5*(tanh(u) - m); 0.2*(exp(u) - v*v)"})
          .settings.model;
  model.coefficients.excitability = excitability;
  const State start{0.5, std::tanh(0.5), 0.1, 0.5};
  Reaction::Setup setup{step, 1, {1, 1, 1}, {false, true, false}, 1};
  if (has_tables)
    setup.knots = {-3, 3, 1e-3};
  Reaction reaction(*model.medium, model.coefficients, setup);
  Packs rows(start.size());
  for (std::size_t i = 0; i < start.size(); ++i)
    std::fill_n(rows.from(i), pack_size, start[i]);
  for (long k = std::lround(2 / step); k > 0; --k)
    EXPECT_TRUE(reaction.advance({rows.from(), pack_size}, {0}, 0));

  // With m = tanh(u), by the classical method.
  const auto rates = [&](const Point &y) {
    return Point(excitability * (2 * std::tanh(y[0]) - y[0] - y[1]),
                 0.2 * (std::exp(y[0]) - y[1] * y[1]));
  };
  Point y(start[0], start[2]);
  constexpr double h = 0.002;
  for (unsigned int k = 0; k < 1000; ++k) {
    const Point a = rates(y), b = rates(y + h / 2 * a), c = rates(y + h / 2 * b);
    y += h / 6 * (a + 2 * b + 2 * c + rates(y + h * c));
  }
  return y.distance({*rows.from(0), *rows.from(2)});
}

TEST_P(Vectors, AQuickGateInATableLeavesTheStepsOfOrder2) {
  EXPECT_NEAR(std::log2(error_of_reaction(0.2, true) / error_of_reaction(0.1, true)), 2, 0.3);
}

TEST(Reaction, AFasterActivatorIsSoInTablesToo) {
  EXPECT_LT(error_of_reaction(0.01, true, 3), 1e-3);
}

TEST(Reaction, IsStableOnAStiffSpeciesWithoutTables) {
  EXPECT_LT(error_of_reaction(0.01, false), 3e-3);
}

} // namespace

} // namespace spirula::test
