#pragma once

// The simulator's kinetics. Each has its diffusion coefficients, the first two species' values at
// the tip, its rates, and a mixture of three states to start from: rest, excited (up = 1) and
// refractory (tired = 1).

#include "options.h"

#include <array>
#include <cmath>

namespace baseline {

template <std::size_t n>
using State = std::array<double, n>;

struct Barkley {
  explicit Barkley(Options &options)
      : a(options.number("a", 0.75)), b(options.number("b", 0.01)),
        epsilon(options.number("epsilon", 0.025)), diffusion{1, options.number("D_v", 0)},
        tip{0.5, a / 2 - b} {}

  State<2> rates(const State<2> &state) const {
    const auto [u, v] = state;
    return {u * (1 - u) * (u - (v + b) / a) / epsilon, u - v};
  }

  State<2> mixture(const double up, const double tired) const { return {up, 0.7 * a * tired}; }

  double a, b, epsilon;
  State<2> diffusion, tip;
};

/// In Winfree's scaling.
struct FitzHughNagumo {
  explicit FitzHughNagumo(Options &options)
      : beta(options.number("beta", 0.68)), gamma(options.number("gamma", 0.5)),
        epsilon(options.number("epsilon", 0.3)) {}

  State<2> rates(const State<2> &state) const {
    const auto [u, v] = state;
    return {(u - u * u * u / 3 - v) / epsilon, epsilon * (u + beta - gamma * v)};
  }

  static State<2> mixture(const double up, const double tired) {
    return {-1.1 + 2.8 * up, -0.65 + 1.4 * tired};
  }

  double beta, gamma, epsilon;
  State<2> diffusion{1, 0}, tip{0, 0};
};

/// Tyson and Fife's two-variable form.
struct Oregonator {
  explicit Oregonator(Options &options)
      : epsilon(options.number("epsilon", 0.05)), f(options.number("f", 1.4)),
        q(options.number("q", 0.002)), diffusion{1, options.number("D_v", 0)},
        tip{options.number("tip_u", 0.2), options.number("tip_v", 0.1)} {}

  /// The absolute value keeps an undershoot of u away from the pole.
  State<2> rates(const State<2> &state) const {
    const auto [u, v] = state;
    return {(u - u * u - f * v * (u - q) / (std::abs(u) + q)) / epsilon, u - v};
  }

  State<2> mixture(const double up, const double tired) const {
    return {0.005 + 0.8 * up, 0.01 + tired * 0.3 / f};
  }

  double epsilon, f, q;
  State<2> diffusion, tip;
};

struct AlievPanfilov {
  explicit AlievPanfilov(Options &options)
      : a(options.number("a", 0.1)), k(options.number("k", 8)),
        epsilon(options.number("epsilon", 0.01)), mu1(options.number("mu1", 0.2)),
        mu2(options.number("mu2", 0.3)), tip{0.5, k * (2 * (1 + a) * (1 + a) / 9 - a)} {}

  State<2> rates(const State<2> &state) const {
    const auto [u, v] = state;
    return {-k * u * (u - a) * (u - 1) - u * v,
            (epsilon + mu1 * v / (mu2 + u)) * (-v - k * u * (u - a - 1))};
  }

  static State<2> mixture(const double up, const double tired) { return {up, 2 * tired}; }

  double a, k, epsilon, mu1, mu2;
  State<2> diffusion{1, 0}, tip;
};

struct Brusselator {
  explicit Brusselator(Options &options)
      : a(options.number("A", 1)), b(options.number("B", 3)),
        diffusion{options.number("D_u", 0.16), options.number("D_v", 0.08)}, tip{a, b / a} {}

  State<2> rates(const State<2> &state) const {
    const auto [u, v] = state;
    return {a - (b + 1) * u + u * u * v, b * u - u * u * v};
  }

  State<2> mixture(const double up, const double tired) const {
    return {a * (0.5 + up), b / a * (1.3 - 0.6 * tired)};
  }

  double a, b;
  State<2> diffusion, tip;
};

struct MitchellSchaeffer {
  explicit MitchellSchaeffer(Options &options)
      : tau_in(options.number("tau_in", 0.16)), tau_out(options.number("tau_out", 2.6)),
        tau_open(options.number("tau_open", 20)), tau_close(options.number("tau_close", 43)),
        v_gate(options.number("v_gate", 0.014)), diffusion{options.number("D_v", 0.0735), 0},
        tip{0.5, options.number("tip_h", 4.5 * tau_in / tau_out)} {}

  State<2> rates(const State<2> &state) const {
    const auto [v, h] = state;
    return {h * v * v * (1 - v) / tau_in - v / tau_out,
            v < v_gate ? (1 - h) / tau_open : -h / tau_close};
  }

  static State<2> mixture(const double up, const double tired) {
    return {0.9 * up, 1 - 0.85 * tired};
  }

  double tau_in, tau_out, tau_open, tau_close, v_gate;
  State<2> diffusion, tip;
};

/// Set 1 of Fenton, Cherry, Hastings and Evans (2002), in cm and ms.
struct FentonKarma {
  explicit FentonKarma(Options &options) : tau_d(options.number("tau_d", 0.41)) {}

  State<3> rates(const State<3> &state) const {
    constexpr double u_c = 0.13, u_v = 0.055, u_si = 0.85;
    const auto [u, v, w] = state;
    const bool is_up = u >= u_c;
    const double fast_and_outward = is_up ? v * (1 - u) * (u - u_c) / tau_d - 1. / 50 : -u / 8.3;
    const double slow_inward = w / (45 * (1 + std::exp(-20 * (u - u_si))));
    return {fast_and_outward + slow_inward, is_up ? -v / 3.33 : (1 - v) / (u >= u_v ? 1000 : 19.6),
            is_up ? -w / 667 : (1 - w) / 11};
  }

  static State<3> mixture(const double up, const double tired) {
    return {up, 1 - tired, 1 - 0.3 * tired};
  }

  double tau_d;
  State<3> diffusion{0.001, 0, 0};
  State<2> tip{0.5, 0.2};
};

/// Beeler and Reuter (1977), in mV, cm and ms, with calcium in micromolar.
struct BeelerReuter {
  explicit BeelerReuter(Options &options)
      : g_na(options.number("g_Na", 4)), g_s(options.number("g_s", 0.09)) {}

  static double gate(const double open, const double opening, const double closing) {
    return opening * (1 - open) - closing * open;
  }

  State<8> rates(const State<8> &state) const {
    using std::exp;
    const auto [v, h, m, f, j, d, x1, calcium] = state;
    const double i_k1 =
        0.35 * (4 * (exp(0.04 * (v + 85)) - 1) / (exp(0.08 * (v + 53)) + exp(0.04 * (v + 53))) +
                0.2 * (v + 23) / (1 - exp(-0.04 * (v + 23))));
    const double i_x1 = x1 * 0.8 * (exp(0.04 * (v + 77)) - 1) / exp(0.04 * (v + 35));
    const double i_na = (g_na * m * m * m * h * j + 0.003) * (v - 50);
    const double i_s = g_s * d * f * (v + 82.3 + 13.0287 * std::log(1e-6 * calcium));
    return {-(i_k1 + i_x1 + i_na + i_s),
            gate(h, 0.126 * exp(-0.25 * (v + 77)), 1.7 / (exp(-0.082 * (v + 22.5)) + 1)),
            gate(m, -(v + 47) / (exp(-0.1 * (v + 47)) - 1), 40 * exp(-0.056 * (v + 72))),
            gate(f, 0.012 * exp(-0.008 * (v + 28)) / (exp(0.15 * (v + 28)) + 1),
                 0.0065 * exp(-0.02 * (v + 30)) / (exp(-0.2 * (v + 30)) + 1)),
            gate(j, 0.055 * exp(-0.25 * (v + 78)) / (exp(-0.2 * (v + 78)) + 1),
                 0.3 / (exp(-0.1 * (v + 32)) + 1)),
            gate(d, 0.095 * exp(-0.01 * (v - 5)) / (exp(-0.072 * (v - 5)) + 1),
                 0.07 * exp(-0.017 * (v + 44)) / (exp(0.05 * (v + 44)) + 1)),
            gate(x1, 0.0005 * exp(0.083 * (v + 50)) / (exp(0.057 * (v + 50)) + 1),
                 0.0013 * exp(-0.06 * (v + 20)) / (exp(-0.04 * (v + 20)) + 1)),
            -0.1 * i_s + 0.07 * (0.1 - calcium)};
  }

  static State<8> mixture(const double up, const double tired) {
    return {-84.5 + 90 * up, 0.99 * (1 - tired), 0.011, 1, 0.97 * (1 - tired), 0.003, 0.01, 0.18};
  }

  double g_na, g_s;
  State<8> diffusion{0.001};
  State<2> tip{-60, 0.2};
};

} // namespace baseline
