// A family of problems F(U, p) = 0 in one parameter p, as the follower of its path sees it.
//
// Meshes and domains change along a path, so the follower never meets U itself. It measures arc
// length in a few coordinates that any mesh can give: p, and figures such as a frequency.
#pragma once

#include "base/types.h"

#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <valarray>

namespace spirula {

/// The parameter comes first.
using Coordinates = std::valarray<double>;

/// What a corrector is asked for: the solution on the hyperplane  normal·(x - prediction) = 0.
struct Step {
  /// Whether the corrector has stayed so near that it cannot have found another path. `noise` is
  /// what the meshes alone may do, in the scales.
  bool is_met_by(const Coordinates &solution, double noise) const;

  /// The prediction lies so many of the family's tangents ahead.
  double length;
  Coordinates prediction, normal, scales;
  /// The length in those scales.
  double size;
  /// Whether the normal is the parameter's axis, so that the parameter need be no unknown.
  bool holds_parameter;
  bool lands_on_target, is_retry;
  /// Whether the solution only has to lead to the next.
  bool is_passing;
  /// Whether neither a tangent nor a secant is known yet, so that only the parameter is predicted.
  bool is_blind;
};

/// An object stands for one solution, and finds its neighbours.
class Family {
public:
  struct Neighbour {
    static Neighbour none(std::string cause) { return {nullptr, 0, std::move(cause)}; }

    std::shared_ptr<Family> solution;
    /// The factor on the next step's size that the corrector's effort suggests.
    double growth = 2;
    std::string failure = {};
    /// False if the way to it says little about the path's direction.
    bool gives_secant = true;
  };

  virtual ~Family() = default;

  virtual Coordinates coordinates() const = 0;
  /// The most that a step may change each one. They also weigh the inner product.
  virtual Coordinates scales() const = 0;

  /// Of any length and either sign, but always the same. `normal` is not orthogonal to it, and so
  /// can border the Jacobian. Throws NoResult if there is none. A family that has no Jacobian
  /// gives nothing, and is followed along its secants.
  virtual std::optional<Coordinates> tangent(const Coordinates & /*normal*/) {
    return std::nullopt;
  }

  /// A further limit on a step, in units of the tangent, which is given with the sign of the step.
  /// Throws a NoResult of the family's own if the path is seen to end before the target.
  virtual double longest_step(const Coordinates & /*forward*/,
                              std::optional<double> /*target*/) const {
    return infinity;
  }

  virtual Neighbour correct(const Step &step) const = 0;
};

} // namespace spirula
