// Pseudo-arclength continuation (Keller, 1977). From a solution x with the tangent t, the next one
// solves
//
//     F(U, p) = 0,    ⟨t, x' - x - s t⟩ = 0.
//
// That stays regular at a fold, which is a zero of the tangent's first entry. Where the path is far
// from one, the hyperplane p = const is as well posed and cheaper, and takes that one's place until
// a step fails.
#pragma once

#include <spirula/base/errors.h>

#include "numerics/paths/family.h"

#include <functional>

namespace spirula {

/// No step succeeds, or the path has turned away from its target.
struct PathEnd : NoResult {
  PathEnd(const std::string &message, std::string cause)
      : NoResult(message), cause(std::move(cause)) {}

  /// A sentence that does not name the place.
  std::string cause;
};

/// Copies go their own ways.
class Follower {
public:
  struct Rules {
    /// For messages.
    std::string parameter;
    /// On the way to a target, the steps after a fold within which a second one is looked for.
    unsigned int patience = 0;
    /// The shortest step to try, as a share of the longest.
    double least_share = 1e-3;
  };

  /// What a follower needs beside its solution in order to carry on.
  struct Bearing {
    /// Along the parameter's axis, with this sign.
    static Bearing along_parameter(std::size_t n_coordinates, double direction, double size = 1);

    /// The last tangent, or any vector that says which way is forward.
    Coordinates heading;
    /// The sign with which the parameter is changing; 0 if that is not known.
    double direction = 0;
    /// Of the next step, in the family's scales.
    double size = 1;
    std::optional<unsigned int> steps_since_fold = std::nullopt;
    /// The parameter at the first point past that fold.
    double fold_value = 0;
    /// Whether the heading is neither a tangent nor a secant.
    bool is_blind = false;
  };

  Follower(std::shared_ptr<Family> start, Bearing bearing, Rules rules)
      : bearing(std::move(bearing)), solution(std::move(start)), rules(std::move(rules)) {}

  /// Takes one step, and ends it at the target if that is within reach. True if it is there. Throws
  /// PathEnd if no step succeeds.
  bool step(std::optional<double> target = std::nullopt, bool is_passing = false);

  /// Steps to a value, and calls back at each point before it. Throws PathEnd.
  void go_to(double target, const std::function<void()> &on_the_way = {}, bool is_passing = false);

  void turn_back();
  /// Finds the tangent now, and not at the next step, so that a fold in the last step is counted.
  void look_ahead();
  /// Whether it has gone so far back from a fold that no second one is to be expected.
  bool has_left_fold() const;

  /// Whether the last tangent is so nearly across the parameter's axis that a fold may be near.
  bool is_steep() const;
  /// Of the hyperplanes across that tangent.
  Coordinates normal() const;

  double value() const { return solution->coordinates()[0]; }
  template <typename Kind>
  const Kind &as() const {
    return dynamic_cast<const Kind &>(*solution);
  }

  Bearing bearing;
  /// Those that this object has seen.
  unsigned int n_folds = 0;

protected:
  std::shared_ptr<Family> solution;

private:
  void turn_towards(double target);
  void slow_down_before_fold(double slope_before);

  Rules rules;
  /// 1 or -1, as the heading is the solution's tangent or its opposite; 0 until that is found.
  double sense = 0;
  std::optional<Coordinates> secant;
  double last_size = 0;
  bool has_slowed = false;
};

/// For a family with no fold on the way, of which the caller keeps the solution. `solve_at` gets
/// shares of the way, of which 1 is the last. False if it is not got through.
[[nodiscard]] bool walk(const std::function<bool(double share)> &solve_at, double longest_share = 1,
                        double least_share = 1e-3);

/// The same for a way of unknown length. `step_by` gets shares of its longest step, for as long as
/// `goes_on`. False if no step succeeds before that.
[[nodiscard]] bool march(const std::function<bool(double share)> &step_by,
                         const std::function<bool()> &goes_on, double least_share);

} // namespace spirula
