#include "waves/motions/front_scales.h"

#include "model/medium/overshoot.h"
#include "model/medium/plane_wave.h"
#include "model/medium/point_kinetics.h"
#include "model/medium/trajectory.h"
#include "waves/survey/tip_choice.h"

namespace spirula {

namespace {

/// The last time at which a species is still far from where the history ends.
double recovery_time_of(const unsigned int species, const TimeSeries &history) {
  constexpr double share_left = 0.1;
  const double rest = history.states.back()[species], near = share_left * history.span(species);
  std::size_t k = history.times.size() - 1;
  while (k > 0 && history.moves(species) && std::abs(history.states[k][species] - rest) < near)
    --k;
  return history.times[k];
}

/// The activator's highest rate soon after it is taken to the front's level.
double upstroke_from(State state, const FrontScales &scales) {
  constexpr double rise_times = 5;
  const Medium &medium = *scales.wave.medium;
  state[medium.activator] = scales.level;
  State rates(state.size());
  double highest = 0;
  const Trajectory kicked(medium, scales.wave.scalars, state, [&](const TimeSeries &history) {
    medium.rates(history.states.back().data(), scales.wave.scalars, rates.data());
    highest = std::max(highest, medium.plane_wave->upstroke_sign * rates[medium.activator]);
    return history.times.back() < rise_times * scales.rise_time;
  });
  return highest;
}

/// From this time on, until a cell can fire about as strongly as it does much later. Some of its
/// states take minutes to recover, but matter little to the next front.
double end_of_refractoriness(double time, const FrontScales &scales) {
  constexpr double share_of_upstroke = 0.75, growth = 1.05, longest = 20;
  const Excitation &excitation = *scales.wave.excitation;
  const double enough =
      share_of_upstroke * upstroke_from(excitation.at(longest * excitation.duration), scales);
  while (time < longest * excitation.duration &&
         upstroke_from(excitation.at(time), scales) < enough)
    time *= growth;
  return time;
}

/// Those that decay so fast somewhere in a wave that an explicit step would overshoot.
std::vector<bool> stiff_species(const Wave &wave, const double step) {
  constexpr unsigned int n_samples = 200;
  // A species that diffuses is at its stiffest in the front, where the steps are short.
  const double long_step = SheetStepper::steps_in_stride * step;
  std::vector<bool> is_stiff(wave.medium->n_species(), false);
  for (const State &state : wave.excitation->history.samples(n_samples)) {
    const PointJacobian jacobian(*wave.medium, wave.scalars, state);
    for (unsigned int i = 0; i < is_stiff.size(); ++i)
      if (-jacobian(i, i) * (wave.diffuses(i) ? step : long_step) > 1)
        is_stiff[i] = true;
  }
  return is_stiff;
}

} // namespace

FrontScales::FrontScales(const Problem &problem)
    : model(problem.settings.model), wave(problem.blank_wave()) {
  // Time steps need no derivatives, and a conserved sum may differ from place to place.
  wave.scalars.smoothing = 0;
  wave.scalars.holds_sums = false;
  wave.boundary.activator = ActivatorCondition::neumann;
  const Excitation &excitation = *wave.excitation;
  const TimeSeries &history = excitation.history;
  const unsigned int activator = wave.medium->activator;
  // A cell's plateau may sink to the middle of its swing. This is about where sodium flows in.
  constexpr double share_below_middle = 0.1;
  level = history.middle(activator);
  if (model.cell)
    level -= share_below_middle * wave.medium->plane_wave->upstroke_sign * history.span(activator);
  // A phase wave's frequency may change its sign from place to place, and the trail with it.
  front_end = excitation.is_phase_wave && encloses(history, wave.tip())
                  ? wave.tip()
                  : Tip{{activator, wave.medium->n_species()}, {level, level}};
  speed = excitation.speed;
  rise_time = wave.medium->plane_wave->has_wave() ? infinity : wave.scales().front_width() / speed;
  double recovery = excitation.duration;
  for (unsigned int i = 0; i < wave.medium->n_species() && wave.medium->plane_wave->has_wave();
       ++i) {
    if (wave.diffuses(i) && history.moves(i))
      rise_time = std::min(rise_time, history.rise_time(i));
    if (i == activator || !model.cell)
      recovery = std::max(recovery, recovery_time_of(i, history));
  }
  trail_time = std::sqrt(rise_time * excitation.duration) / 2;
  // Ahead of a front, its foot grows by e in the time D/c².
  constexpr double foot_in_rise_time = 3, rest_after_recovery = 1.25;
  if (!excitation.is_phase_wave)
    rise_time = std::min(rise_time, foot_in_rise_time * wave.decay_length(speed) / speed);
  width = speed * rise_time;
  if (excitation.is_phase_wave) {
    constexpr double core_in_lengths = 2;
    width = std::min(width, core_in_lengths * wave.scales().length);
    rise_time = std::min(rise_time, std::pow(core_in_lengths, 2) / wave.scales().front_rate);
  }

  cycle = excitation.period > 0 ? excitation.period : rest_after_recovery * recovery;
  if (model.cell && wave.medium->plane_wave->has_wave())
    cycle = end_of_refractoriness(cycle, *this);
}

double FrontScales::finest_cell(const double coarseness) const {
  constexpr double in_front_widths = 2.2;
  return coarseness * in_front_widths * width;
}

Sheet::Criteria FrontScales::criteria(const double coarseness, const int finest_level) const {
  constexpr double share_of_range = 0.007, passive_share = 0.1;
  Sheet::Criteria criteria{finest_level, {}, {}};
  for (unsigned int i = 0; i < wave.medium->n_species(); ++i) {
    criteria.is_passive.push_back(!wave.diffuses(i));
    criteria.roughness.push_back((wave.diffuses(i) ? share_of_range : passive_share) *
                                 std::pow(coarseness, 3) * wave.scales().range[i]);
  }
  criteria.is_passive.push_back(true);
  criteria.roughness.push_back(infinity);
  return criteria;
}

SheetStepper FrontScales::stepper(const double coarseness) const {
  // A front must not leave the cells next to those that were found to hold it.
  constexpr double cells_between_meshes = 1.5;
  constexpr double steps_in_rise = 12, change_by_diffusion = 0.02, knots_in_range = 400;
  const double step = coarseness * rise_time / steps_in_rise;
  Reaction::Setup setup{step, std::pow(step / rise_time, 2), wave.scales().range,
                        stiff_species(wave, step), trail_time};
  const unsigned int activator = wave.medium->activator;
  // A table is too coarse for a pole, and of little use if the other species vary as freely.
  bool suits_tables = wave.medium->formulas_for(wave.scalars) != nullptr;
  for (unsigned int i = 0; i < setup.sizes.size() && !model.cell; ++i)
    if (wave.diffuses(i)) {
      const auto [lowest, highest] =
          harmless_values(i, *wave.medium, wave.scalars, *wave.excitation);
      if (std::isfinite(lowest) || std::isfinite(highest))
        setup.bounds.push_back({i, lowest, highest});
      const auto [floor, ceiling] =
          invariant_values(i, *wave.medium, wave.scalars, *wave.excitation);
      if (wave.medium->plane_wave->has_wave() && (std::isfinite(floor) || std::isfinite(ceiling)))
        setup.invariants.push_back({i, floor, ceiling});
      suits_tables = suits_tables && i == activator && setup.bounds.empty();
    }
  if (const double range = wave.scales().range[activator]; suits_tables)
    setup.knots = {level - 2 * range, level + 2 * range, coarseness * range / knots_in_range};
  if (model.cell) {
    // As in a cable, a concentration counts by its value.
    for (unsigned int i = 1; i < setup.sizes.size(); ++i)
      setup.sizes[i] = std::max(setup.sizes[i], std::abs(model.cell->initial_state[i]));
    if (wave.medium->conserved)
      for (const ConservedSums::Sum &sum : wave.medium->conserved->with(wave.scalars))
        if (sum.total > 0 && *std::min_element(sum.weights.begin(), sum.weights.end()) >= 0 &&
            sum.weights[activator] == 0)
          setup.chains.push_back(sum);
  }
  return {*wave.medium,
          wave.scalars,
          setup,
          finest_cell(coarseness),
          coarseness * change_by_diffusion,
          cells_between_meshes * finest_cell(coarseness) / speed,
          wave.context->timers};
}

double FrontScales::uncertainty_of_tip(const double coarseness, const double period) const {
  // Where the fields are flat, as in the heart's cores, the least ripple moves the tip.
  constexpr double share_of_cell = 0.02, share_of_wavelength = 0.002;
  return std::max(share_of_cell * finest_cell(coarseness),
                  share_of_wavelength * speed * std::min(period, cycle));
}

double FrontScales::margin_for(const double period) const {
  // Within it, the fronts of any medium are about as long in their own widths. That is two
  // wavelengths of Barkley's spiral, and a third of one in the heart.
  constexpr double in_mean_lengths = 4.5, least_wavelengths = 0.25;
  const double wavelength = speed * period;
  return std::max(in_mean_lengths * std::sqrt(wavelength * width), least_wavelengths * wavelength);
}

State FrontScales::state_in_cycle(double time, const double period) const {
  // The cycle is cut this far ahead of its front.
  constexpr double lead_in_rise_times = 4;
  time -= period * std::floor((time + lead_in_rise_times * rise_time) / period);
  State state = wave.excitation->at(time);
  state.push_back(wave.excitation->at(time - trail_time)[wave.medium->activator]);
  return state;
}

} // namespace spirula
