#pragma once

#include <spirula/kinetics/kinetics.h>

#include <Sacado.hpp>

#include <algorithm>

namespace spirula {

namespace detail {

/// Compiles some work, with all that it calls, for several sets of vector instructions, and does it
/// with the best that this machine has.
#if defined(__x86_64__) && defined(__GNUC__)
template <typename Work>
[[gnu::flatten, gnu::target("avx512f,fma")]] void with_avx512(const Work &work) {
  work();
}

template <typename Work>
[[gnu::flatten, gnu::target("avx2,fma")]] void with_avx2(const Work &work) {
  work();
}

template <typename Work>
void with_best_instructions(const Work &work) {
  if (__builtin_cpu_supports("avx512f"))
    with_avx512(work);
  else if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    with_avx2(work);
  else
    work();
}
#else
template <typename Work>
void with_best_instructions(const Work &work) {
  work();
}
#endif

} // namespace detail

/// Kinetics whose Jacobian comes from automatic differentiation. `Model` derives from this and has
///
///     template <typename Number>
///     std::array<Number, n> react(const std::array<Number, n> &state, const double *constants)
///     const;
template <typename Model, int n>
class DifferentiatedKinetics : public Kinetics, public BatchedKinetics {
public:
  void rates(const double *state, const double *constants, double *rates) const final {
    rates_at(state, 1, constants, rates, 1);
  }

  void jacobian(const double *state, const double *constants, double *jacobian) const final {
    jacobian_at(state, 1, constants, jacobian, 1);
  }

  std::vector<Coupling> jacobian_couplings() const final { return every_coupling_of(n); }

  void rates_of_batch(const std::size_t n_points, const Rows<const double> states,
                      const double *constants, const Rows<double> rates) const final {
    detail::with_best_instructions([&] {
      rates_in_rows(n_points, states.first, states.stride, constants, rates.first, rates.stride);
    });
  }

  void jacobians_of_batch(const std::size_t n_points, const Rows<const double> states,
                          const double *constants, const Rows<double> entries) const final {
    for (std::size_t k = 0; k < n_points; ++k)
      jacobian_at(states.first + k, states.stride, constants, entries.first + k, entries.stride);
  }

private:
  /// The strides are from one species, or one entry, to the next.
  void rates_at(const double *state, const std::size_t state_stride, const double *constants,
                double *rates, const std::size_t stride) const {
    std::array<double, n> values{};
    for (int i = 0; i < n; ++i)
      values[i] = state[i * state_stride];
    const std::array<double, n> results =
        static_cast<const Model &>(*this).react(values, constants);
    for (int i = 0; i < n; ++i)
      rates[i * stride] = results[i];
  }

  void jacobian_at(const double *state, const std::size_t state_stride, const double *constants,
                   double *jacobian, const std::size_t stride) const {
    using Dual = Sacado::Fad::SFad<double, n>;
    std::array<Dual, n> values;
    for (int i = 0; i < n; ++i)
      values[i] = Dual(n, i, state[i * state_stride]);
    values = static_cast<const Model &>(*this).react(values, constants);
    for (int i = 0; i < n; ++i)
      for (int j = 0; j < n; ++j)
        jacobian[(i * n + j) * stride] = values[i].dx(j);
  }

  /// `react` may branch on its numbers, so they cannot be vectors. The compiler is left to turn
  /// this loop into vector instructions, which it can if `react` calls no library function.
  void rates_in_rows(const std::size_t n_points, const double *__restrict states,
                     const std::size_t state_stride, const double *__restrict constants,
                     double *__restrict rates, const std::size_t stride) const {
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (std::size_t k = 0; k < n_points; ++k)
      rates_at(states + k, state_stride, constants, rates + k, stride);
  }
};

} // namespace spirula
