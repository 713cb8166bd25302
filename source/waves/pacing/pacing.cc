#include "waves/pacing/pacing.h"

#include "base/interruption.h"
#include "base/parameters.h"
#include "numerics/refinement/refinement.h"

namespace spirula {

namespace {

using Fate = Beat::Fate;

/// Takes a cable through a protocol, and keeps the probes' record.
class Pacer {
public:
  Pacer(const ModelSettings &model, const Excitability &medium, const Cable::Setup &setup,
        const double accuracy, Context &context)
      : pacing{{setup.length, {}, {}}, {}}, medium(medium), context(context),
        cable(*model.medium, {model.coefficients.constants, 1, 0, /*holds_sums=*/false}, setup,
              accuracy) {
    // A front is at least as fast as diffusion is over one excitation.
    const double least_speed = std::sqrt(
        model.medium->diffusivity(model.coefficients, medium.activator) / medium.duration);
    patience = medium.patience + setup.length / least_speed;
    record();
  }

  void stimulate() {
    constexpr double share_of_length = 0.05;
    pacing.recording.stimuli.push_back(cable.time);
    cable.stimulate(medium.activator, medium.stimulus, medium.sign,
                    share_of_length * pacing.recording.length);
  }

  void run_for(const double interval) {
    for (const double end = cable.time + interval; cable.time < end;)
      step(end);
  }

  /// Until the last beat has its fate.
  void finish(const CableObserver &observe) {
    constexpr unsigned int steps_between_looks = 20;
    const double end = cable.time + patience;
    for (unsigned int k = 1; cable.time < end; ++k) {
      step(end);
      const bool wants_more = observe && observe(cable);
      if (k % steps_between_looks == 0 && !wants_more && is_over())
        break;
    }
    pacing.beats = beats_in(pacing.recording, medium);
  }

  Pacing pacing;

private:
  void record() {
    State values;
    for (unsigned int probe = 0; probe < Recording::n_probes; ++probe)
      values.push_back(cable.at(pacing.recording.place_of(probe), medium.activator + 1).back());
    pacing.recording.probes.add(cable.time, values);
    pacing.n_nodes = std::max(pacing.n_nodes, cable.n_nodes());
  }

  void step(const double stop) {
    stop_if_requested(context.communicator);
    activity.reach(fmt::format("beat {}, t = {:.5g}", pacing.recording.stimuli.size(), cable.time));
    cable.advance(stop);
    record();
  }

  bool is_over() const {
    const std::vector<Beat> beats = beats_in(pacing.recording, medium);
    const auto last = std::find_if(beats.rbegin(), beats.rend(),
                                   [](const Beat &beat) { return beat.fate != Fate::block; });
    // A weak front may linger below the level before it takes off.
    const bool has_died = !cable.passes(medium.activator, medium.level, medium.sign) &&
                          cable.time > pacing.recording.stimuli.back() + 2 * medium.duration;
    return (last == beats.rend() || last->fate != Fate::not_recovered) &&
           (last == beats.rbegin() || has_died);
  }

  const Excitability &medium;
  Context &context;
  Activity activity{context.screen, "pacing"};
  Cable cable;
  double patience;
};

/// Durations that are long and short in turn to the end of a cycle length, and hardly die down.
void mark_alternans(const std::vector<Beat>::iterator begin,
                    const std::vector<Beat>::iterator end) {
  // After a change of pace, durations swing for some beats in any case.
  constexpr double least_share_of_duration = 0.01, least_share_kept = 0.8;
  constexpr long least_beats = 4;
  const auto change_at = [](const auto beat) {
    return beat->duration.value - beat[-1].duration.value;
  };
  const auto stands_out = [&](const auto beat) {
    return beat->has_duration() && beat[-1].has_duration() &&
           std::abs(change_at(beat)) > least_share_of_duration * beat->duration.value +
                                           beat->duration.error.total() +
                                           beat[-1].duration.error.total();
  };
  auto first = end - 1;
  while (first != begin && stands_out(first) &&
         (first == end - 1 || change_at(first) * change_at(first + 1) < 0))
    --first;
  if (end - first >= least_beats &&
      std::abs(change_at(end - 1)) > least_share_kept * std::abs(change_at(end - 3)))
    std::for_each(first, end, [](Beat &beat) { beat.fate = Fate::alternans; });
}

class Resolutions : public Approximation {
public:
  Resolutions(std::function<Pacing(double)> pace_at, const double tolerance, Context &context)
      : pace_at(std::move(pace_at)), tolerance(tolerance), accuracy(std::min(tolerance, coarsest)),
        context(context), finer(this->pace_at(accuracy)) {}

  ErrorBar solve_and_estimate() override {
    const std::vector<Beat> coarser = finer.beats;
    finer = pace_at(accuracy /= gain);
    compared = finer.beats;
    double error = 0;
    for (std::size_t k = 0; k < compared.size(); ++k) {
      Beat &beat = compared[k];
      if (beat.fate != coarser[k].fate)
        beat = {Fate::undecided};
      for (const auto figure : {&Beat::speed, &Beat::duration, &Beat::interval})
        // Two resolutions may agree by chance, and a duration has been off by twice the accuracy.
        (beat.*figure).error.mesh =
            std::max(std::abs((beat.*figure).value - (coarser[k].*figure).value),
                     2 * accuracy * (beat.*figure).value);
      if (std::isfinite(beat.speed.value))
        error = std::fmax(beat.speed.error.mesh / beat.speed.value,
                          beat.duration.error.mesh / beat.duration.value);
    }
    context.progress("with up to {} nodes and {} steps, the relative error is {:.1e}",
                     finer.n_nodes, finer.recording.probes.times.size(), error);
    return {error};
  }

  double allowed_error() const override { return tolerance; }
  bool is_resolved() const override { return compared.back().fate != Fate::undecided; }
  bool refine_mesh() override { return true; }

  Pacing result() const { return {finer.recording, compared, finer.n_nodes}; }

private:
  /// Coarser cells than those of the first may block a front.
  static constexpr double coarsest = 3e-3, gain = 4;

  std::function<Pacing(double)> pace_at;
  double tolerance, accuracy;
  Context &context;
  Pacing finer;
  std::vector<Beat> compared;
};

} // namespace

void PaceSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.declare_entry("Cycle lengths", "", dealii::Patterns::List(dealii::Patterns::Double(0)),
                    "The times between stimuli, in order, each going on from the last; without "
                    "any, there is one beat.");
  prm.add_parameter("Beats", n_beats, "How many at each cycle length.",
                    dealii::Patterns::Integer(1, 100000));
  add_number(
      prm, "Length", length,
      "The cable's; 0 takes 2 cm for a cell model, and some 35 widths of a front for any other.",
      dealii::Patterns::Double(0));
}

void PaceSettings::parse_parameters(dealii::ParameterHandler &prm) {
  cycle_lengths = numbers_in(prm.get("Cycle lengths"));
  if (contains(cycle_lengths, 0))
    throw InputError("Pace/Cycle lengths has 0, but each must be above that.");
}

Pacing paced_once(const ModelSettings &model, const Excitability &medium,
                  const PaceSettings &settings, const double accuracy, Context &context,
                  const CableObserver &observe) {
  const Timed timed(context.timers, "cable");
  Cable::Setup setup = medium.cable;
  setup.length = settings.length > 0 ? settings.length : setup.length;
  Pacer pacer(model, medium, setup, accuracy, context);
  // A beat belongs to the cycle length that leads up to it.
  pacer.stimulate();
  for (std::size_t beat = 1; beat < settings.cycle_lengths.size() * settings.n_beats; ++beat) {
    pacer.run_for(settings.cycle_lengths[beat / settings.n_beats]);
    pacer.stimulate();
  }
  pacer.finish(observe);
  return std::move(pacer.pacing);
}

Pacing paced(const ModelSettings &model, const Excitability &medium, const PaceSettings &settings,
             const double tolerance, Context &context) {
  constexpr unsigned int most_refinements = 5;
  Resolutions resolutions(
      [&](const double accuracy) { return paced_once(model, medium, settings, accuracy, context); },
      tolerance, context);
  if (!converge(resolutions, most_refinements))
    throw NoResult(fmt::format(
        "Mesh/Tolerance was not met on {} resolutions of the cable. Next to block, a beat hangs on "
        "the least error. Loosen that tolerance, or end at another cycle length.",
        most_refinements + 1));
  Pacing pacing = resolutions.result();
  for (auto first = pacing.beats.begin();
       first != pacing.beats.end() && !settings.cycle_lengths.empty(); first += settings.n_beats)
    mark_alternans(first, first + settings.n_beats);
  return pacing;
}

std::string account_of(const Beat &beat, const Pacing &pacing, const Excitability &medium) {
  if (medium.own_firing && beat.fate != Fate::not_recovered)
    return fmt::format("The cell fires by itself, at t = {:.4g} from its initial state, and no "
                       "front crossed the cable before it did.",
                       *medium.own_firing);
  if (beat.fate == Fate::not_recovered)
    return fmt::format(
        "A front travels, but the medium was not seen to recover from it by t = {:.4g}.",
        pacing.recording.probes.times.back());
  return fmt::format(
      "The medium carries no wave from its initial state: the front was last seen at {:.3g}, on a "
      "cable of the length {:.4g}. Check the constants, or Model/Diffusion and Pace/Length.",
      beat.reach, pacing.recording.length);
}

} // namespace spirula
