#pragma once

#include <array>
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

/// The reaction terms f(W) of W_t = D ΔW + f(W). The first species is the activator, the second
/// the inhibitor. Arrays follow the order of species() and constants().
class Kinetics {
public:
  virtual ~Kinetics() = default;

  virtual std::vector<std::string> species() const = 0;

  /// The constants, with their default values.
  virtual std::vector<Constant> constants() const = 0;

  virtual void rates(const double *state, const double *constants, double *rates) const = 0;

  /// Writes ∂f_i/∂W_j to jacobian[i * n + j].
  virtual void jacobian(const double *state, const double *constants, double *jacobian) const = 0;

  /// The values of the first two species at the spiral's tip.
  virtual std::array<double, 2> tip(const double *constants) const = 0;
};

} // namespace spirula
