// The implicit steps and the cable, against exact solutions.

#include <spirula/kinetics/differentiated.h>

#include "discretization/cable/cable.h"
#include "numerics/linear/arnoldi.h"

#include <gtest/gtest.h>

namespace spirula {

namespace {

/// y' = -y², in each lane.
struct Quadratic : StiffSystem {
  void find_rates(const Packs &state, Packs &rates) override {
    std::fill_n(rates.from(), pack_size, -std::pow(*state.from(), 2));
  }
  bool factorize(const Packs &state, const double shift) override {
    pivot = shift + 2 * *state.from();
    return true;
  }
  void solve(Packs &vector) override {
    std::fill_n(vector.from(), pack_size, *vector.from() / pivot);
  }

  double pivot = 0;
};

TEST(Rosenbrock, HasTheOrderFourAndEstimatesTheThird) {
  const auto errors_with = [](const unsigned int n_steps) {
    Quadratic system;
    Rosenbrock method;
    Packs state(1);
    *state.from() = 1;
    for (unsigned int k = 0; k < n_steps; ++k) {
      EXPECT_TRUE(method.step(system, state, 1. / n_steps));
      state = method.result();
    }
    return std::pair(*state.from() - 0.5, *method.error().from());
  };
  const auto coarse = errors_with(32), fine = errors_with(64);
  EXPECT_NEAR(std::log2(coarse.first / fine.first), 4, 0.2);
  EXPECT_NEAR(std::log2(coarse.second / fine.second), 4, 0.2);
}

TEST(PointElimination, SolvesRandomSparseSystems) {
  constexpr unsigned int n = 12, kept = 5;
  for (unsigned int seed = 0; seed < 10; ++seed) {
    const std::vector<double> numbers = random_numbers(n * n, seed),
                              solution = random_numbers(n, 100 + seed);
    std::vector<PointElimination::Entry> pattern;
    for (unsigned int k = 0; k < n * n; ++k)
      if (std::abs(numbers[k]) > 0.7 || k / n == k % n)
        pattern.push_back({k / n, k % n});
    PointElimination matrix(n, pattern, {kept});
    matrix.clear(pack_size);
    Packs vector(n);
    for (const auto &[i, j] : pattern) {
      const double entry = numbers[i * n + j] + (i == j ? n : 0);
      std::fill_n(matrix.row_of({i, j}), pack_size, entry);
      *vector.from(i) += entry * solution[j];
    }
    matrix.factorize();
    matrix.reduce(vector.from());
    *vector.from(kept) /= *matrix.row_of({kept, kept});
    matrix.recover(vector.from());
    for (unsigned int i = 0; i < n; ++i)
      EXPECT_NEAR(*vector.from(i), solution[i], 1e-14);
  }
}

/// Nagumo's front has the speed (1 - 2a)/√2. The second species follows the first, and acts on
/// nothing.
struct Nagumo : DifferentiatedKinetics<Nagumo, 2> {
  std::vector<std::string> species() const override { return {"u", "v"}; }
  std::vector<Constant> constants() const override { return {}; }
  template <typename Number>
  std::array<Number, 2> react(const std::array<Number, 2> &w, const double * /*constants*/) const {
    return {w[0] * (1 - w[0]) * (w[0] - 0.2), 1e4 * (w[0] - w[1])};
  }
};

TEST(Cable, CarriesNagumosFrontWithAFewNodes) {
  Matrix diffusion(2);
  diffusion(0, 0) = 1;
  const Medium medium(std::make_shared<Nagumo>(), diffusion);
  Cable cable(medium, {{1, 0}}, {1000, {0, 0}, {1, 1}, 1e-4}, 1e-5);
  cable.stimulate(0, 1, 1, 50);
  // The logit of u is linear in x.
  const auto front_at = [&](const double time) {
    while (cable.time < time)
      cable.advance(time);
    double x = 0;
    while (cable.at(x, 1)[0] > 0.5)
      x += 0.1;
    return x - std::sqrt(2.) * std::log(1 / cable.at(x, 1)[0] - 1);
  };
  const double first = front_at(100), second = front_at(300);
  EXPECT_NEAR((second - first) / 200 / (0.6 / std::sqrt(2.)), 1, 1e-5);
  EXPECT_LT(cable.n_nodes(), 300);
}

} // namespace

} // namespace spirula
