#include <spirula/base/errors.h>
#include <spirula/kinetics/excitation.h>

#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/vector.h>

#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

namespace spirula {

namespace {

using State = Excitation::State;

/// The kinetics at one point, without diffusion.
class PointKinetics {
public:
  PointKinetics(const Medium &medium, const Tuning &tuning) : medium(medium), tuning(tuning) {}

  dealii::LAPACKFullMatrix<double> jacobian(const State &state) const {
    const unsigned int n = state.size();
    std::vector<double> entries(state.size() * n);
    medium.jacobian(state.data(), tuning, entries.data());
    dealii::LAPACKFullMatrix<double> matrix(n);
    for (unsigned int k = 0; k < entries.size(); ++k)
      matrix(k / n, k % n) = entries[k];
    return matrix;
  }

  /// Integrates until `keep_going`, which sees every step, says no, or the steps run out.
  void follow(State &state, double &time, const unsigned int max_steps,
              const std::function<bool()> &keep_going) const {
    namespace odeint = boost::numeric::odeint;
    auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(1e-10, 1e-7);
    const auto system = [this](const State &now, State &rates, double /*time*/) {
      medium.rates(now.data(), tuning, rates.data());
    };
    double step = 1e-3 / (1e-12 + jacobian(state).linfty_norm());
    for (unsigned int k = 0; k < max_steps; ++k) {
      if (stepper.try_step(system, state, time, step) != odeint::success)
        continue;
      if (!std::all_of(state.begin(), state.end(), [](double x) { return std::abs(x) < 1e30; }))
        throw NoResult("The kinetics blow up, or are not defined, on the way from the tip's "
                       "values to rest. Check the model's constants.");
      if (!keep_going())
        return;
    }
  }

  /// Polishes a nearby equilibrium by Newton's method, and returns its slowest rate of decay,
  /// which is 0 if it is unstable or not there.
  double settle(State &state) const {
    dealii::Vector<double> step(state.size());
    for (unsigned int iteration = 0; iteration < 8; ++iteration) {
      auto matrix = jacobian(state);
      matrix.compute_inverse_svd(1e-14);
      dealii::Vector<double> rates(state.size());
      medium.rates(state.data(), tuning, rates.data());
      matrix.vmult(step, rates);
      for (unsigned int i = 0; i < state.size(); ++i)
        state[i] -= step[i];
      if (!(step.l1_norm() < 1e30))
        return 0;
    }
    auto matrix = jacobian(state);
    matrix.compute_eigenvalues();
    double slowest = std::numeric_limits<double>::max();
    for (unsigned int i = 0; i < state.size(); ++i)
      slowest = std::min(slowest, -matrix.eigenvalue(i).real());
    return step.l1_norm() < 1e-9 * (1 + std::abs(state[0])) ? std::max(slowest, 0.) : 0;
  }

private:
  const Medium &medium;
  const Tuning &tuning;
};

Scales measure_scales(const PointKinetics &kinetics, const std::vector<State> &states,
                      const double diffusion) {
  Scales scales;
  for (unsigned int i = 0; i < states[0].size(); ++i) {
    const auto [low, high] = std::minmax_element(
        states.begin(), states.end(), [i](const State &a, const State &b) { return a[i] < b[i]; });
    scales.range.push_back((*high)[i] > (*low)[i] ? (*high)[i] - (*low)[i] : 1);
  }
  scales.rate.assign(scales.range.size(), 0);
  for (const State &state : states) {
    const auto jacobian = kinetics.jacobian(state);
    for (unsigned int i = 0; i < state.size(); ++i)
      for (unsigned int j = 0; j < (i == 0 ? 1 : state.size()); ++j)
        scales.rate[i] =
            std::max(scales.rate[i], std::abs(jacobian(i, j)) * scales.range[j] / scales.range[i]);
  }
  for (double &rate : scales.rate)
    rate = rate > 0 ? rate : scales.rate[0];
  scales.length = std::sqrt(diffusion / scales.rate[0]);
  return scales;
}

} // namespace

Excitation::Excitation(const Medium &medium, const Tuning &tuning) {
  const PointKinetics kinetics(medium, tuning);
  const std::array<double, 2> tip = medium.tip(tuning);
  constexpr unsigned int max_steps = 3000;

  // A point that starts at the tip's values ends at rest, or on a cycle.
  State state(medium.n_species(), 0.);
  std::copy(tip.begin(), tip.end(), state.begin());
  const double inhibitor_sign = kinetics.jacobian(state)(1, 0) < 0 ? -1 : 1;
  double time = 0;
  recovered = state;
  kinetics.follow(state, time, max_steps, [&] {
    if (inhibitor_sign * state[1] < inhibitor_sign * recovered[1])
      recovered = state;
    return true;
  });
  State rest = state;
  recovery_rate = kinetics.settle(rest);
  if (recovery_rate > 0 && std::abs(rest[0] - state[0]) < 0.01 * std::abs(rest[0] - tip[0]))
    recovered = rest;
  else
    recovery_rate = 0;

  const auto record = [&] {
    times.push_back(time);
    states.push_back(state);
  };
  const auto progress = [&](const unsigned int i) {
    return (state[i] - recovered[i]) / (tip[i] - recovered[i]);
  };

  // In a wave, diffusion makes the upstroke, and ends the plateau when the back is as fast as the
  // front. The tip's inhibitor level, where a front stalls, lies about half way there.
  time = 0;
  state = recovered;
  state[0] += 1.5 * (tip[0] - recovered[0]);
  record();
  kinetics.follow(state, time, max_steps, [&] {
    record();
    return progress(0) > 1 && progress(1) < 1.9;
  });
  duration = time;
  if (!(progress(1) > 0.2))
    throw NoResult("The medium is not excitable: the activator falls back before the inhibitor "
                   "rises. Check the model's constants.");

  state[0] = recovered[0];
  kinetics.follow(state, time, max_steps, [&] {
    record();
    return progress(1) > 1e-3 && progress(0) < 0.5;
  });
  scales = measure_scales(kinetics, states, medium.diffusion(tuning)[0]);
}

State rest_state(const Medium &medium, const Tuning &tuning, State guess) {
  PointKinetics(medium, tuning).settle(guess);
  return guess;
}

State Excitation::at(const double time) const {
  const std::size_t next = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  if (next == 0 || next == times.size())
    return recovered;
  const double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  State state = states[next - 1];
  for (unsigned int i = 0; i < state.size(); ++i)
    state[i] += share * (states[next][i] - state[i]);
  return state;
}

} // namespace spirula
