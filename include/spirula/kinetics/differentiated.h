#pragma once

#include <spirula/kinetics/kinetics.h>

#include <Sacado.hpp>

#include <algorithm>

namespace spirula {

/// Kinetics whose Jacobian comes from automatic differentiation. `Model` derives from this and has
///
///     template <typename Number>
///     std::array<Number, n> react(const std::array<Number, n> &state, const double *constants)
///     const;
template <typename Model, int n>
class DifferentiatedKinetics : public Kinetics {
public:
  void rates(const double *state, const double *constants, double *rates) const final {
    std::array<double, n> values{};
    std::copy_n(state, n, values.begin());
    values = static_cast<const Model &>(*this).react(values, constants);
    std::copy_n(values.begin(), n, rates);
  }

  void jacobian(const double *state, const double *constants, double *jacobian) const final {
    using Dual = Sacado::Fad::SFad<double, n>;
    std::array<Dual, n> values;
    for (int i = 0; i < n; ++i)
      values[i] = Dual(n, i, state[i]);
    values = static_cast<const Model &>(*this).react(values, constants);
    for (int i = 0; i < n; ++i)
      for (int j = 0; j < n; ++j)
        jacobian[i * n + j] = values[i].dx(j);
  }
};

} // namespace spirula
