#pragma once

// Finds out what a spiral does. It is watched on a coarse sheet, some turns at a time, until two
// such stretches agree. The last of them is then repeated with the walls further out, and on finer
// sheets, until the verdict stands and the period meets the tolerance.

#include "numerics/refinement/refinement.h"
#include "waves/motions/first_fields.h"
#include "waves/motions/motion_settings.h"
#include "waves/motions/watch.h"

namespace spirula {

/// All that a study needs to carry on. Its readings decide what it does, so it finds its place
/// again by going through them.
struct StudyState {
  std::vector<Reading> readings;
  /// Where the latest stretch began, and how far it has come. Nothing for the first fields.
  std::optional<Scene> start, latest;
};

class Study : private Approximation {
public:
  /// The callback comes after each look at the tips.
  Study(const FrontScales &scales, FirstFields first_fields, const MotionSettings &settings,
        double tolerance, StudyState earlier, std::function<void(const StudyState &)> after_look);

  /// Whether the answer is final: the period has met the tolerance, or the spiral has come to an
  /// end. Throws NoResult if no two resolutions agree on a verdict.
  bool perform();

  /// Whether the motion is one that Newton's method or shooting can take over.
  bool can_hand_over() const { return can_hand_over(result); }

  /// Whether two resolutions have given its verdict.
  bool is_resolved() const override { return is_confirmed; }

  /// With all its errors.
  Reading result;
  StudyState state;

private:
  ErrorBar solve_and_estimate() override;
  double allowed_error() const override;
  bool enlarge_domain() override;
  bool refine_mesh() override;

  Reading watch(double enlargement);
  Reading simulate(double enlargement);
  void move_on(const Reading &reading);
  double allowed_drift(const Reading &reading) const;
  double allowed_scatter(const Reading &reading) const;
  bool has_settled(const Reading &reading, const Reading &before) const;
  bool has_watched_enough() const;
  Reading settled(double enlargement, Reading reading);
  void take_as_result(const Reading &reading);
  Reading repeated(double enlargement);
  void note_change(const Reading &other, double ErrorBar::*part);
  double tolerance_for(const Reading &reading) const;
  bool agree(const Reading &one, const Reading &other) const;
  bool can_hand_over(const Reading &reading) const;
  ErrorBar reducible_error() const;

  const FrontScales &scales;
  Context &context;
  FirstFields first_fields;
  const double tolerance, least_turns;
  /// Whether the medium itself changes for minutes. Watching for longer then makes nothing surer.
  const bool drifts;
  const std::function<void(const StudyState &)> after_look;

  std::size_t n_readings = 0, n_disagreements = 0;
  double coarseness, widening = 1, period, turns_in_stretch, turns_before = 0;

  /// A finer sheet must last this long before it is taken not to break up or die.
  double least_time = 0;
  /// How many stretches like the present one the checks that are still to come will take.
  double cost_to_come = 0;
  /// Relative to the period.
  double least_mesh_error = 0;
  /// In a window of another size. At first that is the result's own stretch, with wider walls.
  std::optional<Reading> other_window;
  bool has_wider_result = false;
  Point destination;
  /// Whether the latest scene is the end of the last reading. Not while earlier ones are gone
  /// through.
  bool has_ended_stretch = false;
  bool is_confirmed = false;
  enum class Step { settle, widen, refine, lengthen } next = Step::settle;
};

} // namespace spirula
