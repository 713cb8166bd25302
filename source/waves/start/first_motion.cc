#include "waves/start/first_motion.h"

#include <spirula/base/errors.h>

#include "discretization/domains/catalogue.h"
#include "discretization/frozen/core.h"
#include "discretization/frozen/spiral_condition.h"
#include "waves/spirals/transfer.h"
#include "waves/start/pinned.h"
#include "waves/start/sketches.h"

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
  if (is_weak(train) && settings.model.arms == 1)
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

} // namespace

Motion first_motion(const std::optional<Wave> &wave, const EvolveSettings &settings,
                    Problem &problem) {
  Wave start = wave ? from_wave(*wave, problem) : from_nothing(problem);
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
  return Motion::starting_at(start);
}

} // namespace spirula
