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

  std::vector<Coupling> jacobian_couplings() const final { return every_coupling_of(n); }

  void rates_of_batch(const std::size_t n_points, const Rows<const double> states,
                      const double *constants, const Rows<double> rates) const final {
    detail::with_best_instructions([=] {
      for_each_point<n>(n_points, states, constants, rates.first, rates.stride,
                        [this](auto... arguments) { DifferentiatedKinetics::rates(arguments...); });
    });
  }

  void jacobians_of_batch(const std::size_t n_points, const Rows<const double> states,
                          const double *constants, const Rows<double> entries) const final {
    detail::with_best_instructions([=] {
      for_each_point<n * n>(
          n_points, states, constants, entries.first, entries.stride,
          [this](auto... arguments) { DifferentiatedKinetics::jacobian(arguments...); });
    });
  }

private:
  /// `react` may branch on its numbers, so they cannot be vectors. The compiler is left to turn
  /// this loop into vector instructions, which it can if `react` calls no library function.
  template <int n_results, typename Function>
  static void for_each_point(const std::size_t n_points, const Rows<const double> states,
                             const double *__restrict constants, double *__restrict results,
                             const std::size_t stride, const Function &function) {
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (std::size_t k = 0; k < n_points / 8 * 8; ++k) {
      std::array<double, n> state{};
      std::array<double, n_results> result{};
      for (int i = 0; i < n; ++i)
        state[i] = states[i][k];
      function(state.data(), constants, result.data());
      for (int i = 0; i < n_results; ++i)
        results[i * stride + k] = result[i];
    }
  }
};

} // namespace spirula
