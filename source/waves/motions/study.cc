#include "waves/motions/study.h"

#include <spirula/base/errors.h>

#include "model/medium/plane_wave.h"
#include "waves/motions/first_coarseness.h"

namespace spirula {

namespace {

using Kind = Reading::Kind;

/// Of a stretch. Its first ones are left out, as a change of the sheet disturbs them.
constexpr double usual_turns = 8, turns_left_out = 1.5;
/// In which a spiral forms, and after which it is taken not to settle.
constexpr double first_turns = 5, turns_to_settle = 250, turns_in_drift = 30;

constexpr double refinement = FrontScales::refinement, wider_by = 1.5, least_coarseness = 0.12;
/// About how much longer a stretch takes with each.
constexpr double cost_of_finer = 3, cost_of_wider = 2;

/// The change of the period from one stretch to the next, as far as it is more than chance.
double drift_between(const Reading &before, const Reading &after) {
  const double scatter = after.period.error.iteration;
  const double change = std::abs(after.period.value - before.period.value);
  return change > scatter + before.period.error.iteration / 2 ? change
                                                              : std::min(change, scatter / 2);
}

std::string duration_in_words(const double seconds) {
  return seconds < 100 ? fmt::format("{:.0f} s", std::ceil(seconds))
                       : fmt::format("{:.0f} min", seconds / 60);
}

} // namespace

Study::Study(const FrontScales &scales, FirstFields first_fields, const MotionSettings &settings,
             const double tolerance, StudyState earlier,
             std::function<void(const StudyState &)> after_look)
    : result{Kind::extinct}, state(std::move(earlier)), scales(scales),
      context(*scales.wave.context), first_fields(std::move(first_fields)), tolerance(tolerance),
      least_turns(std::max(usual_turns, settings.least_turns + turns_left_out)),
      drifts(scales.wave.medium->plane_wave->drifts), after_look(std::move(after_look)),
      coarseness(first_coarseness(scales)), period(scales.cycle), turns_in_stretch(first_turns) {}

/// A cell's gates are too stiff for shooting's explicit steps.
bool Study::can_hand_over(const Reading &reading) const {
  return scales.model.cell ? reading.kind == Kind::rigid && !drifts
                           : reading.kind <= Kind::meander || reading.kind == Kind::running;
}

bool Study::agree(const Reading &one, const Reading &other) const {
  const auto wanders = [](const Reading &reading) {
    return reading.kind == Kind::meander || reading.kind == Kind::irregular;
  };
  return one.agrees_with(other) || (drifts && wanders(one) && wanders(other));
}

ErrorBar Study::reducible_error() const {
  ErrorBar error = result.period.error;
  error.iteration = drifts ? 0 : error.iteration;
  return error;
}

/// Beyond the usual one, Newton's method or shooting is the quicker way.
double Study::tolerance_for(const Reading &reading) const {
  return can_hand_over(reading) ? std::max(tolerance, std::stod(MotionSettings::usual_tolerance))
                                : tolerance;
}

double Study::allowed_error() const {
  return result.turns() ? tolerance_for(result) * result.period.value : infinity;
}

Reading Study::simulate(const double enlargement) {
  const Scene start = state.start.value_or(Scene());
  Scene &scene = state.latest ? *state.latest : state.latest.emplace(start);
  scene.coarseness = coarseness;
  scene.period = period;
  scene.destination = destination;
  Watch watch(scales, scene,
              enlargement * widening * scales.margin_for(std::min(period, scales.cycle)),
              first_fields.sampler());

  Activity activity(context.screen, "simulating");
  const auto turns_done = [&] { return scene.path.n_turns() - start.path.n_turns(); };
  const double first_seconds = context.timers.seconds_elapsed(), first_time = scene.time;
  // A front may break as often as it heals, and then never be whole again.
  while (turns_done() < turns_in_stretch + (watch.is_in_pieces() ? Watch::turns_in_pieces : 0) &&
         !watch.ending()) {
    watch.advance();

    const double turns_left =
        std::max(turns_in_stretch - turns_done(), 0.) + cost_to_come * least_turns;
    const double pace =
        (context.timers.seconds_elapsed() - first_seconds) / (scene.time - first_time);
    activity.reach(
        turns_done() > turns_in_stretch
            ? fmt::format("t = {:.4g}, until the front's pieces heal or last", scene.time)
            : fmt::format("t = {:.4g}, turn {:.1f} of {:.0f}; {} or more left", scene.time,
                          turns_done(), turns_in_stretch,
                          duration_in_words(pace * period * turns_left)));
    after_look(state);
  }
  const double from = start.time + turns_left_out / turns_in_stretch * (scene.time - start.time);
  const Reading reading =
      watch.ending() ? *watch.ending()
      : watch.is_in_pieces()
          ? watch.break_up()
          : Reading::of(scene.path, from, scales.uncertainty_of_tip(coarseness, period));
  context.progress("cells of {:.3g}, walls {:.3g} away: {}", scales.finest_cell(coarseness),
                   scene.margin, in_words(reading));
  return reading;
}

/// One stretch from the start.
Reading Study::watch(const double enlargement) {
  if (n_readings == state.readings.size()) {
    // Only a study that resumes is in the midst of one.
    if (std::exchange(has_ended_stretch, false))
      state.latest.reset();
    state.readings.push_back(simulate(enlargement));
    has_ended_stretch = true;
  }
  return state.readings[n_readings++];
}

void Study::move_on(const Reading &reading) {
  if (has_ended_stretch)
    state.start = state.latest;
  period = reading.period.value;
  if (reading.time > least_time)
    destination = {};
  turns_before += turns_in_stretch;
  turns_in_stretch = std::max(turns_in_stretch, least_turns);
}

double Study::allowed_drift(const Reading &reading) const {
  // Of the tolerance. For an irregular motion it covers most of the other errors too.
  constexpr double share_for_time = 0.35, share_if_irregular = 0.8;
  return (reading.kind == Kind::irregular ? share_if_irregular : share_for_time) *
         tolerance_for(reading) * reading.period.value;
}

/// The first mesh makes the period scatter too, by about as much as it is off. No time helps
/// against that, so there a stretch is lengthened once at most.
double Study::allowed_scatter(const Reading &reading) const {
  constexpr double scatter_by_mesh = 0.006;
  if (next != Step::settle)
    return allowed_drift(reading);
  return turns_in_stretch > least_turns
             ? infinity
             : std::max(allowed_drift(reading), scatter_by_mesh * reading.period.value);
}

bool Study::has_settled(const Reading &reading, const Reading &before) const {
  // A meander that changes by more in half a stretch may yet die down, and a circle may open up.
  constexpr double most_growth = 1.12;
  const bool keeps_its_size = reading.kind == Kind::irregular ||
                              (reading.growth < most_growth &&
                               (reading.kind == Kind::rigid || reading.growth > 1 / most_growth));
  const double scatter = reading.period.error.iteration;
  return agree(reading, before) && keeps_its_size && scatter < allowed_scatter(reading) &&
         (drifts || reading.drift < std::max(allowed_drift(reading), scatter));
}

bool Study::has_watched_enough() const {
  return drifts ? turns_in_stretch > least_turns || turns_before > turns_in_drift
                : turns_before > turns_to_settle;
}

/// Goes on from a reading until the next is like it.
Reading Study::settled(const double enlargement, Reading reading) {
  while (reading.turns()) {
    move_on(reading);
    const Reading before = std::exchange(reading, watch(enlargement));
    if (!reading.turns())
      break;
    reading.drift = drift_between(before, reading);
    if (reading.time > least_time && (has_watched_enough() || has_settled(reading, before)))
      break;
    // More turns average out a modulation, but not a drift.
    if (reading.period.error.iteration > std::max(allowed_scatter(reading), reading.drift) &&
        turns_in_stretch < turns_to_settle / 4) {
      turns_before -= turns_in_stretch;
      turns_in_stretch *= 2;
    }
  }
  return reading;
}

/// The result's stretch once more, which shares its drift. A spiral that has come to an end may
/// have been on its way there for long, so that one begins anew.
Reading Study::repeated(const double enlargement) {
  if (!result.turns()) {
    least_time = std::max(least_time, 2 * result.time);
    // A window that moves disturbs the fronts at its walls, and so might be what broke them.
    destination = result.place * std::min(1., 2 * scales.margin_for(period) / result.place.norm());
    // In the plane a lone tip cannot vanish. It has left the window, or its front was blocked.
    if (result.kind == Kind::extinct && scales.wave.excitation->period == 0) {
      widening *= wider_by;
      first_fields.wind_plane_wave(widening * scales.cycle);
    }
    period = scales.cycle;
    turns_in_stretch = first_turns;
    turns_before = 0;
    if (has_ended_stretch)
      state.start.reset();
  }
  Reading reading = watch(enlargement);
  if (!agree(reading, result))
    return settled(enlargement, reading);
  reading.drift = result.drift;
  return reading;
}

void Study::note_change(const Reading &other, double ErrorBar::*part) {
  for (const auto figure : {&Reading::period, &Reading::extent}) {
    Measured &own = result.*figure;
    double change = std::abs(own.value - (other.*figure).value);
    // Two motions differ by chance too, and the bar has that under the finite time.
    if (result.kind == Kind::irregular || drifts || part == &ErrorBar::boundary) {
      change -= own.error.iteration + (other.*figure).error.iteration;
      if (part == &ErrorBar::mesh)
        own.error.iteration = std::fmax(own.error.iteration, (other.*figure).error.iteration);
    }
    own.error.*part = std::fmax(change, 0.);
  }
}

/// With the errors that earlier ones have shown.
void Study::take_as_result(const Reading &reading) {
  const Reading before = std::exchange(result, reading);
  is_confirmed = is_confirmed && agree(result, before);
  if (is_confirmed && !result.agrees_with(before))
    result.kind = Kind::irregular;
  for (const auto figure : {&Reading::period, &Reading::extent})
    for (const auto part : {&ErrorBar::mesh, &ErrorBar::boundary})
      (result.*figure).error.*part = before.turns() ? (before.*figure).error.*part : 0;
  if (!before.turns() && other_window)
    note_change(*other_window, &ErrorBar::boundary);
  has_wider_result = false;
  result.period.error.iteration = std::max(result.period.error.iteration, result.drift);
}

ErrorBar Study::solve_and_estimate() {
  if (next == Step::settle) {
    cost_to_come = 1 + cost_of_wider + cost_of_finer;
    take_as_result(settled(1, watch(1)));
  } else if (next == Step::lengthen) {
    take_as_result(settled(1, result));
  } else if (next == Step::widen) {
    widening *= wider_by;
    const Reading narrower = result;
    take_as_result(has_wider_result ? *other_window : repeated(1));
    other_window = narrower;
  } else {
    cost_to_come = 0;
    coarseness /= refinement;
    const Reading coarser = result;
    is_confirmed = true;
    take_as_result(repeated(1));
    n_disagreements += is_confirmed ? 0 : 1;
    note_change(coarser, &ErrorBar::mesh);
    // Errors of both signs may cancel by chance. Few periods are better than this on the second
    // sheet.
    constexpr double least_share = 0.002;
    least_mesh_error = least_mesh_error > 0 ? least_mesh_error / 2 : least_share;
    result.period.error.mesh =
        std::fmax(result.period.error.mesh, least_mesh_error * result.period.value);
  }
  // No wall brings a spiral to an end, but one may hide what happens beyond it.
  if (result.turns() && (!other_window || next == Step::widen)) {
    cost_to_come = cost_of_finer / cost_of_wider;
    other_window = repeated(wider_by);
    has_wider_result = true;
    note_change(*other_window, &ErrorBar::boundary);
    if (!other_window->turns())
      result.period.error.boundary = infinity;
  }
  return reducible_error();
}

bool Study::enlarge_domain() {
  constexpr double most_widening = 5;
  next = Step::widen;
  is_confirmed = false;
  return widening < most_widening;
}

bool Study::refine_mesh() {
  // With so many times the allowed error, two more sheets would not do. Shooting is no surer then.
  constexpr double hopeless = 4;
  next = Step::refine;
  const ErrorBar error = reducible_error();
  if (can_hand_over() && is_confirmed &&
      (result.kind == Kind::running ||
       (result.is_nearly_rigid && error.mesh > hopeless * allowed_error())))
    return false;
  if (is_confirmed && error.iteration > error.mesh) {
    next = Step::lengthen;
    return turns_before <= turns_to_settle;
  }
  // A further sheet would take some 80 times as long as the first.
  constexpr std::size_t most_disagreements = 3;
  return coarseness / refinement > least_coarseness &&
         (is_confirmed || n_disagreements < most_disagreements);
}

bool Study::perform() {
  const bool has_converged = converge(*this, std::numeric_limits<unsigned int>::max());
  if (!is_confirmed && !can_hand_over())
    throw NoResult(fmt::format(
        "No two resolutions agree on what the spiral does. On the last, with cells of {:.3g}: {}.",
        scales.finest_cell(coarseness), in_words(result)));
  return has_converged && result.kind != Kind::running &&
         !(reducible_error().total() > tolerance * result.period.value);
}

} // namespace spirula
