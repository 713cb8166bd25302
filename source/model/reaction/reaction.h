#pragma once

// Steps of the kinetics alone at many points, by the exponential midpoint rule.

#include "model/medium/conserved_sums.h"
#include "model/medium/medium.h"
#include "model/reaction/function_table.h"
#include "model/reaction/step_formulas.h"

namespace spirula {

class Reaction {
public:
  struct Setup {
    /// That of the level 0.
    double step;
    /// How far a species may bend away from a straight line in a step, relative to its size.
    double tolerance;
    /// A magnitude for each species.
    State sizes;
    /// Those that take exponential steps. With tables, the gates do in any case.
    std::vector<bool> is_stiff;
    /// A further row trails the activator by this time.
    double trail_time;
    /// Where a mesh's overshoot could take a species across a pole, it is kept within these.
    struct Bounds {
      unsigned int species;
      double lowest, highest;
    };
    std::vector<Bounds> bounds = {};
    /// No solution crosses these, so what lies beyond is a mesh's overshoot, and must not grow.
    std::vector<Bounds> invariants = {};
    /// Exponential steps let a Markov chain leak, so after each step it is scaled to its total.
    std::vector<ConservedSums::Sum> chains = {};
    /// The knots of tables in the activator, for kinetics that are formulas.
    struct Knots {
      double lowest, highest, spacing;
    };
    std::optional<Knots> knots = std::nullopt;
  };

  /// From one level's step to the next. It is odd, so that their middles meet.
  static constexpr int ratio = 3;

  /// The medium outlives this.
  Reaction(const Medium &medium, Coefficients coefficients, Setup given);

  /// Takes the listed packs of points on by a level's step, in shorter ones where that is too long.
  /// False if some point has left the numbers.
  [[nodiscard]] bool advance(Medium::Rows<double> rows, const std::vector<unsigned int> &packs,
                             int level);

private:
  /// Half a step from the start, or a whole one with the rates of its middle.
  struct Stage {
    std::size_t state;
    std::vector<double> constants;
    FormulaProgram program;
    FunctionTable table;
  };

  Stage make_stage(const StepFormulas &formulas, std::size_t state, double length) const;
  FunctionTable make_table(const StepFormulas &formulas,
                           const std::vector<double> &constants) const;
  void perform(const Stage &stage, std::size_t count, std::size_t target);
  void keep_in_bounds(std::size_t state, std::size_t count);
  void hold_overshoot(std::size_t count);
  void restore_totals(std::size_t count);
  void find_bends(std::size_t count);
  double *row(const std::size_t number) { return work.from(number * packs_at_once); }

  /// So many are long beside the cost of a call, and a model's rows fit the nearest caches.
  static constexpr std::size_t packs_at_once = 20, stride = packs_at_once * pack_size;

  const Medium &medium;
  const Coefficients coefficients;
  const Setup setup;
  const StepFormulas to_middle, to_end;
  const bool has_stiff_species;
  /// The work space has rows for the start, the middle, the end, and the formulas' inputs.
  const std::size_t n_rows, middle, end, inputs;
  Packs work, jacobian, bends;
  std::map<int, std::array<Stage, 2>> stages;
};

} // namespace spirula
