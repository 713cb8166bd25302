#include "waves/survey/survey.h"

#include <spirula/base/errors.h>

#include "base/interruption.h"
#include "model/formulas/smoothing.h"
#include "model/medium/excitation.h"
#include "model/medium/point_kinetics.h"
#include "model/medium/trajectory.h"
#include "waves/survey/cell_survey.h"
#include "waves/survey/plane_wave_search.h"
#include "waves/survey/tip_choice.h"

namespace spirula {

namespace {

/// The first species that moves in the wave and acts on the activator.
unsigned int inhibitor_of(const Medium &medium, const Coefficients &coefficients) {
  const TimeSeries &history = medium.plane_wave->history;
  const unsigned int a = medium.activator;
  for (unsigned int i = 0; i < medium.n_species(); ++i)
    if (i != a && history.moves(i))
      for (const State &state : history.samples(PlaneWave::n_samples))
        if (PointJacobian(medium, coefficients, state)(a, i) != 0)
          return i;
  return a == 0 ? 1 : 0;
}

/// The default tip is Barkley's, and another model may have constants of the same names by chance.
bool suits(const Tip &tip, const PlaneWave &plane_wave, const TimeSeries &innermost) {
  if (encloses(plane_wave.history, tip) || !plane_wave.rest)
    return encloses(innermost, tip);
  // A weak pulse may fall a little short of a tip that is right for it.
  constexpr double share_of_way = 0.6;
  Tip nearer = tip;
  for (unsigned int k = 0; k < 2; ++k) {
    const double rest = (*plane_wave.rest)[tip.species[k]];
    nearer.levels[k] = rest + share_of_way * (tip.levels[k] - rest);
  }
  return encloses(plane_wave.history, nearer);
}

void choose_tip(const std::shared_ptr<Medium> &medium, const ModelSettings &model) {
  const PlaneWave &plane_wave = *medium->plane_wave;
  const Tip given = medium->tip(model.coefficients);
  const bool has_tip = std::isfinite(given.levels[0]);
  if (has_tip && !(model.has_default_tip && plane_wave.has_wave()))
    return;

  const State spans = plane_wave.history.ranges();
  // A cell's trains take too long to be found for this alone, and its spiral's fronts meet tissue
  // that has recovered far less than a lone pulse does.
  constexpr double share_of_recovery = 0.15;
  if (model.cell) {
    medium->chosen_tip = tip_within(plane_wave.history, *medium, spans, share_of_recovery);
    return;
  }
  // A train needs only the first of the tip's levels.
  medium->chosen_tip = tip_within(plane_wave.history, *medium, spans);
  if (!plane_wave.has_wave())
    return;
  const Excitation seen = Excitation::of(*medium, model.coefficients);
  if (seen.is_phase_wave) {
    medium->chosen_tip = tip_at_equilibrium(*medium->chosen_tip, plane_wave.history, *medium,
                                            model.coefficients, seen.scales.range);
    return;
  }
  const TimeSeries loop = innermost_loop(medium, model.coefficients);
  medium->chosen_tip = tip_within(loop, *medium, seen.scales.range);
  if (has_tip && suits(given, plane_wave, loop))
    medium->chosen_tip.reset();
}

void survey_alone(ModelSettings &model, Context &context) {
  const PlaneWave found = model.cell ? find_wave_of_cell(model, context) : find_plane_wave(model);
  const auto medium = std::make_shared<Medium>(*model.medium);
  medium->plane_wave = std::make_shared<PlaneWave>(found);
  const PlaneWave &plane_wave = *medium->plane_wave;
  medium->activator = plane_wave.activator;
  medium->is_activator_certain = true;
  if (model.has_default_tip)
    medium->tip_species = {medium->activator, inhibitor_of(*medium, model.coefficients)};
  if (plane_wave.has_wave() && !plane_wave.origin.empty())
    medium->hold({*medium, plane_wave.history.samples(PlaneWave::n_samples), plane_wave.origin},
                 model.coefficients);

  if (const auto *typed = dynamic_cast<const FormulaKinetics *>(medium->kinetics.get()))
    medium->smoothed = smooth(*typed, model.coefficients.constants, plane_wave.history);
  model.coefficients.smoothing = medium->smoothed ? SmoothedKinetics::first_amount : 0;
  choose_tip(medium, model);
  model.medium = medium;
}

/// Of a bistable medium's two states, a large core rests in that to which the tip's values lead.
/// This is the pulse's excited state, if they lead there.
std::optional<State> other_rest_of_tip(const Medium &medium, const Coefficients &coefficients) {
  // The tip's values may be an unstable equilibrium.
  constexpr double nudge = 1e-4;
  if (medium.chosen_tip || !medium.plane_wave->has_wave() || !medium.plane_wave->rest)
    return std::nullopt;
  const Excitation seen = Excitation::of(medium, coefficients);
  if (!seen.excited)
    return std::nullopt;
  const auto [species, levels] = medium.tip(coefficients);
  const unsigned int a = species[0];
  State start = seen.recovered;
  start[a] = levels[0] + nudge * (seen.recovered[a] - levels[0]);
  start[species[1]] = levels[1];
  const Trajectory orbit(medium, coefficients, start);
  const double end = orbit.history.states.back()[a];
  return orbit.end == Trajectory::End::at_rest &&
                 std::abs(end - (*seen.excited)[a]) < std::abs(end - seen.recovered[a])
             ? seen.excited
             : std::nullopt;
}

void survey_from_rest_of_tip(ModelSettings &model, Context &context) {
  ModelSettings from_other = model;
  survey_alone(model, context);
  if (model.cell || model.initial_state)
    return;
  from_other.initial_state = other_rest_of_tip(*model.medium, model.coefficients);
  if (!from_other.initial_state)
    return;
  survey_alone(from_other, context);
  model.medium = from_other.medium;
  model.coefficients = from_other.coefficients;
}

} // namespace

void survey(ModelSettings &model, Context &context) {
  const Timed timed(context.timers, "survey");
  const Activity activity(context.screen, "looking for a plane wave");
  const Coefficients users =
      std::exchange(model.coefficients, model.medium->uniform(model.coefficients));
  try {
    survey_from_rest_of_tip(model, context);
  } catch (const Interrupted &) {
    // The request stands, so all ranks stop together below.
  }
  model.coefficients.constants = users.constants;
  model.coefficients.contrast = users.contrast;
  stop_if_requested(context.communicator);
}

} // namespace spirula
