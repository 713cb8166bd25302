// Follows rigid spirals as one parameter changes, or several along a straight line.
#pragma once

#include "numerics/paths/follower.h"
#include "waves/branches/spiral_family.h"
#include "waves/spirals/refinement.h"

namespace spirula {

class Branch : public Follower {
public:
  /// `direction` is the sign with which the parameter changes at first.
  Branch(const Wave &start, const Scalar &parameter, double direction, Problem &problem);

  const Wave &wave() const { return as<SpiralFamily>().wave; }

  /// One step that stops at the parameter's bound, and counts a fold that it passes.
  void advance();
  /// So many at most, until it is at that bound or something is found. Whether it was found.
  bool advance_until(const std::function<bool()> &is_found, unsigned int most_steps);
  /// Whether the parameter can go no further, as a diffusion coefficient that has come down to 0.
  /// A hole is there once it is too small to matter.
  bool is_at_bound() const;

  /// Whether a branch that has passed a fold turns again soon, as an S-shaped one does.
  bool turns_again() const;

  /// Near a fold, where a finer mesh may have no solution at the same value of the parameter, a
  /// closure under which it does.
  std::optional<Closure> closure_near_fold() const;

  /// The bearing, as a checkpoint has it.
  std::vector<double> save() const;
  void restore(const std::vector<double> &numbers);

private:
  bool heads_for_zero() const;
};

/// A point of a branch, to the user's tolerance. With a closure for that, the parameter may move.
Estimated refine_on_branch(const Wave &wave, const std::optional<Closure> &near_fold,
                           Problem &problem);

/// Each parameter, and the value that it is to have.
using Destination = std::vector<std::pair<Scalar, double>>;

/// Moves all at once, since one at a time could lead through media that are like neither end.
/// Throws PathEnd or NoSpiral.
Wave continued_to(const Destination &destination, Wave wave, Problem &problem);

} // namespace spirula
