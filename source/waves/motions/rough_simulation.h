#pragma once

// A spiral's first turns on a coarse sheet: enough for a solver to start from.

#include <spirula/base/errors.h>

#include "waves/motions/watch.h"

namespace spirula {

/// The front's end goes on without turning round, so any core is far larger than the sheet.
struct RunsOn : NoResult {
  using NoResult::NoResult;
};

class RoughSimulation {
  /// The scales refer to it.
  Problem problem;

public:
  /// From the first fields, in the uniform medium that stands for these coefficients. If the domain
  /// is a disk, the walls are its radius from the tip.
  RoughSimulation(const Problem &given, const Coefficients &coefficients,
                  const DomainSettings &domain = {});
  RoughSimulation(const RoughSimulation &) = delete;

  /// Goes on until the spiral has made so many turns, and reads the later ones. Throws RunsOn or
  /// another NoResult, with a clause that says what was seen, if it ends before that or would take
  /// too long.
  Reading run_until(double n_turns);

  bool is_in_pieces() const { return watch->is_in_pieces(); }

  const FrontScales scales;
  Scene scene;

private:
  void require_affordable(double n_turns) const;

  std::optional<Watch> watch;
};

} // namespace spirula
