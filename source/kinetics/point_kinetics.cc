#include <spirula/base/errors.h>
#include <spirula/kinetics/point_kinetics.h>

#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/vector.h>

#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

namespace spirula {

namespace {

dealii::LAPACKFullMatrix<double> as_matrix(const std::vector<double> &entries,
                                           const unsigned int n) {
  dealii::LAPACKFullMatrix<double> matrix(n);
  for (unsigned int k = 0; k < entries.size(); ++k)
    matrix(k / n, k % n) = entries[k];
  return matrix;
}

bool is_bounded(const std::vector<double> &values) {
  return std::all_of(values.begin(), values.end(),
                     [](const double x) { return std::abs(x) < 1e30; });
}

} // namespace

std::vector<double> PointKinetics::jacobian(const State &state) const {
  std::vector<double> entries(state.size() * state.size());
  medium.jacobian(state.data(), tuning, entries.data());
  return entries;
}

void PointKinetics::follow(State &state, double &time,
                           const std::function<bool()> &keep_going) const {
  namespace odeint = boost::numeric::odeint;
  constexpr unsigned int max_steps = 100000;
  auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(1e-10, 1e-7);
  const auto system = [this](const State &now, State &rates, double /*time*/) {
    medium.rates(now.data(), tuning, rates.data());
  };
  const double first_step = 1e-3 / (1e-12 + as_matrix(jacobian(state), state.size()).linfty_norm());
  double step = first_step;
  for (unsigned int k = 0; k < max_steps; ++k) {
    step = std::min(step, 1e7 * first_step);
    if (stepper.try_step(system, state, time, step) != odeint::success)
      continue;
    if (!is_bounded(state))
      throw NoResult("The kinetics blow up, or are not defined, on the way from the tip's values "
                     "to rest. Check the model's constants and its tip values.");
    if (!keep_going())
      return;
  }
}

double PointKinetics::settle(State &state) const {
  const unsigned int n = state.size();
  dealii::Vector<double> rates(n), step(n);
  for (unsigned int iteration = 0; iteration < 8; ++iteration) {
    const std::vector<double> entries = jacobian(state);
    if (!is_bounded(entries))
      return 0;
    auto matrix = as_matrix(entries, n);
    matrix.compute_inverse_svd(1e-14);
    medium.rates(state.data(), tuning, rates.data());
    matrix.vmult(step, rates);
    std::transform(state.begin(), state.end(), step.begin(), state.begin(), std::minus<>());
  }
  if (!(step.l1_norm() < 1e-9 * (1 + std::abs(state[0]))))
    return 0;
  auto matrix = as_matrix(jacobian(state), n);
  matrix.compute_eigenvalues();
  double slowest = std::numeric_limits<double>::max();
  for (unsigned int i = 0; i < n; ++i)
    slowest = std::min(slowest, -matrix.eigenvalue(i).real());
  return std::max(slowest, 0.);
}

} // namespace spirula
