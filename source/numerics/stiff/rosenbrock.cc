#include "numerics/stiff/rosenbrock.h"

#include "base/row_arithmetic.h"

namespace spirula {

namespace {

// The coefficients are those of Solving Ordinary Differential Equations II, section VI.4, for
//
//     (1/(γh) - f') k_i = f(y + Σ a_ij k_j) + Σ c_ij k_j/h.
//
// The last row of a gives the result.
using RodasRow = std::array<double, 6>;
constexpr double rodas_gamma = 0.25;
constexpr double a51 = 1.221224509226641, a52 = 6.019134481288629, a53 = 12.53708332932087,
                 a54 = -0.6878860361058950;
constexpr std::array<RodasRow, 7> rodas_a{
    {{},
     {1.544},
     {0.9466785280815826, 0.2557011698983284},
     {3.314825187068521, 2.896124015972201, 0.9986419139977817},
     {a51, a52, a53, a54},
     {a51, a52, a53, a54, 1},
     {a51, a52, a53, a54, 1, 1}}};
constexpr std::array<RodasRow, 6> rodas_c{
    {{},
     {-5.6688},
     {-2.430093356833875, -0.2063599157091915},
     {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
     {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
     {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136,
      -6.058818238834054}}};

} // namespace

bool Rosenbrock::step(StiffSystem &system, const Packs &state, const double length) {
  if (next.size() != state.size())
    stages.fill(next = state);
  const std::size_t count = state.size() * pack_size;
  const auto add_stages = [&](const RodasRow &row, const double factor, const Packs &start,
                              Packs &sum) {
    const auto term = [&](const std::size_t j) {
      return Product{factor * row[j], stages[j].from()};
    };
    set_to_sum(count, sum.from(), {{1, start.from()}, term(0), term(1), term(2), term(3), term(4)});
    if (row[5] != 0)
      set_to_sum(count, sum.from(), {{1, sum.from()}, term(5)});
  };
  if (!system.factorize(state, 1 / (rodas_gamma * length)))
    return false;
  for (std::size_t i = 0; i < stages.size(); ++i) {
    system.find_rates(i == 0 ? state : next, stages[i]);
    add_stages(rodas_c[i], 1 / length, stages[i], stages[i]);
    system.solve(stages[i]);
    add_stages(rodas_a[i + 1], 1, state, next);
  }
  // No later step could leave a state at which the rates are not defined.
  system.find_rates(next, stages[0]);
  return std::isfinite(sum_of_squares(count, stages[0].from()));
}

} // namespace spirula
