#pragma once

// The ordinary differential equation W_t = f(W).

#include <spirula/kinetics/medium.h>

#include <functional>

namespace spirula {

/// The kinetics at one point, without diffusion.
class PointKinetics {
public:
  using State = std::vector<double>;

  PointKinetics(const Medium &medium, const Tuning &tuning)
      : tip(medium.tip(tuning)), medium(medium), tuning(tuning) {}

  /// ∂f_i/∂W_j is at i * n + j.
  std::vector<double> jacobian(const State &state) const;

  /// Integrates until `keep_going`, which sees every step, says no, or the steps run out. Throws
  /// NoResult if the state blows up.
  void follow(State &state, double &time, const std::function<bool()> &keep_going) const;

  /// Polishes a nearby equilibrium by Newton's method, and returns its slowest rate of decay, which
  /// is 0 if it is unstable or not there.
  double settle(State &state) const;

  const std::array<double, 2> tip;

private:
  const Medium &medium;
  const Tuning &tuning;
};

} // namespace spirula
