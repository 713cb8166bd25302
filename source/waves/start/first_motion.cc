#include "waves/start/first_motion.h"

#include <spirula/base/errors.h>

#include "discretization/domains/catalogue.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/spiral_condition.h"
#include "model/medium/fibre_chart.h"
#include "waves/sketches/sketches.h"
#include "waves/spirals/transfer.h"
#include "waves/start/pinned.h"
#include "waves/trains/solitary_pulse.h"

namespace spirula {

namespace {

Wave from_wave(const Wave &wave, const Problem &problem) {
  const DomainSettings &settings = problem.settings.domain;
  if (wave.domain().has_translation_symmetry() != (settings.hole == 0))
    throw InputError(
        "Start from: an evolution cannot add a hole to a saved wave, or take one away.");
  const DomainPointer domain = settings.hole > 0 ? domain_about(Anchor::core, wave.sense, settings)
                                                 : problem.domain_for(wave);
  return moved_to(wave, domain, settings.closure(),
                  Evolution::criteria_for(wave, *domain, problem.settings.mesh));
}

Wave from_sketch(const Sketch &sketch, const Anchor anchor, const Settings &settings) {
  const DomainPointer domain = domain_about(anchor, sketch.wave.sense, settings.domain);
  return sketch.on(domain, Evolution::criteria_for(sketch.wave, *domain, settings.mesh));
}

Wave from_nothing(Problem &problem) {
  const Settings &settings = problem.settings;
  if (settings.model.initial_fields)
    return from_sketch(sketch_from_formulas(problem), Anchor::core, settings);
  const WaveTrain train = problem.users_train();
  if (settings.domain.hole > 0)
    return from_sketch(sketch_pinned(train, settings.domain.hole, settings), Anchor::core,
                       settings);
  if (is_thin(train) && settings.model.arms == 1)
    return from_sketch(sketch_finger(train, settings), Anchor::tip, settings);
  return from_sketch(sketch_spiral(train, settings), Anchor::core, settings);
}

/// A sketch's contours can be tangent at its tip, which then moves too fast to be pinned.
Wave with_formed_tip(const Wave &sketch, Problem &problem) {
  EvolveSettings settings;
  settings.end_time = sketch.excitation->duration;
  const auto evolution = Evolution::of(Motion::starting_at(sketch), settings, problem);
  evolution->finish();
  return evolution->motion().now;
}

Wave with_tip_at_origin(const Wave &wave, const MeshSettings &mesh) {
  const Point tip = core_of(wave).tip;
  Wave moved = wave;
  moved.scalars.frame.velocity = wave.frame().velocity_at(tip);
  return remeshed(moved, wave.shared_domain(), shifted(wave.in_plane(), tip),
                  Evolution::criteria_for(moved, wave.domain(), mesh));
}

/// Stretched along the fibres at the origin. A rigid one is turned so that its tip lies along x
/// from its centre, as `Task = drift` has it.
Wave laid_in_medium(const Wave &wave, const bool is_rigid, const Settings &settings) {
  const Heterogeneity &heterogeneity = *wave.medium->heterogeneity;
  std::optional<FibreChart> chart;
  if (heterogeneity.has_fibres())
    chart.emplace(heterogeneity, settings.model.coefficients, Point(), wave.scales().front_width(),
                  std::vector{0.});
  const std::optional<Core> core =
      is_rigid && wave.domain().anchor == Anchor::core ? find_core(wave) : std::nullopt;
  const double angle = core ? core->tip_angle() : 0;
  const Sampler fields = composed(wave.in_plane(), [&](const Point &point) {
    return rotated(chart ? chart->coordinates_of(point) : point, angle);
  });
  return remeshed(wave, wave.shared_domain(), fields,
                  Evolution::criteria_for(wave, wave.domain(), settings.mesh));
}

} // namespace

Motion first_motion(const std::optional<Wave> &wave, const EvolveSettings &settings,
                    Problem &problem) {
  Wave start = wave ? from_wave(*wave, problem) : from_nothing(problem);
  const bool is_rigid = settings.start == EvolveSettings::Start::stationary;
  if (problem.settings.model.coefficients.contrast != 0 && problem.settings.domain.hole == 0 &&
      (wave ? is_rigid : !problem.settings.model.initial_fields))
    start = laid_in_medium(start, is_rigid, problem.settings);
  start.scalars.twist = 0;
  start.boundary = problem.boundary_on(start.domain());
  // Only a domain that rules the user's condition out for good is a reason to stop.
  if (start.boundary.activator == ActivatorCondition::neumann)
    check_spiral_condition(start, problem.settings.boundary.activator);
  if (settings.freezing == Freezing::tip)
    start =
        with_tip_at_origin(wave ? start : with_formed_tip(start, problem), problem.settings.mesh);
  start.set_coefficients(problem.settings.model.coefficients);
  if (settings.is_in_laboratory())
    start.scalars.frame = {};
  Motion motion = Motion::starting_at(start);
  if (!wave && problem.settings.model.initial_fields)
    motion.shift = problem.settings.model.initial_fields->origin;
  return motion;
}

} // namespace spirula
