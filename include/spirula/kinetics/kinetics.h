#pragma once

#include <array>
#include <limits>
#include <string>
#include <vector>

namespace spirula {

/// A model's constant, which users set in the model's subsection and can continue in.
struct Constant {
  std::string name;
  double value;
  std::string documentation;
  bool must_be_positive = false;
};

/// The reaction terms f(W) of W_t = D ΔW + f(W). Arrays follow the order of species() and
/// constants().
class Kinetics {
public:
  virtual ~Kinetics() = default;

  virtual std::vector<std::string> species() const = 0;

  /// The constants, with their default values.
  virtual std::vector<Constant> constants() const = 0;

  virtual void rates(const double *state, const double *constants, double *rates) const = 0;

  /// Writes ∂f_i/∂W_j to jacobian[i * n + j].
  virtual void jacobian(const double *state, const double *constants, double *jacobian) const = 0;

  /// The values of the first two species at the spiral's tip. Without this, the program chooses
  /// one.
  virtual std::array<double, 2> tip(const double * /*constants*/) const {
    return {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::quiet_NaN()};
  }
};

/// The same reaction terms at many points in one call, which kinetics may offer as a second base
/// class. Each species has a row of points, and the number of points is a multiple of 8.
class BatchedKinetics {
public:
  template <typename Number>
  struct Rows {
    Number *operator[](const std::size_t row) const { return first + row * stride; }

    Number *first;
    std::size_t stride;
  };

  /// The i and j of an entry ∂f_i/∂W_j.
  using Coupling = std::array<unsigned int, 2>;

  virtual ~BatchedKinetics() = default;

  /// The entries of the Jacobian that can be other than zero.
  virtual std::vector<Coupling> jacobian_couplings() const = 0;

  virtual void rates_of_batch(std::size_t n_points, Rows<const double> states,
                              const double *constants, Rows<double> rates) const = 0;

  /// Writes a row for each coupling.
  virtual void jacobians_of_batch(std::size_t n_points, Rows<const double> states,
                                  const double *constants, Rows<double> entries) const = 0;

protected:
  static std::vector<Coupling> every_coupling_of(const unsigned int n_species) {
    std::vector<Coupling> couplings;
    for (unsigned int k = 0; k < n_species * n_species; ++k)
      couplings.push_back({k / n_species, k % n_species});
    return couplings;
  }
};

} // namespace spirula
