#include "waves/evolution/crank_nicolson.h"

#include <spirula/base/errors.h>

#include <fmt/core.h>

namespace spirula {

namespace {

Closure closure_for(const Freezing freezing) {
  Closure closure;
  closure.phase = freezing == Freezing::tip ? Phase::tip : Phase::templated;
  return closure;
}

} // namespace

CrankNicolson::CrankNicolson(const Motion &motion, const Freezing freezing, const double time_step,
                             const double field, const Settings &settings)
    : freezing(freezing), time_step(time_step), field(field),
      mobilities(motion.now.space->by_species(settings.model.mobility)), reference(motion.now),
      form(reference, reference.space->element.degree),
      unknowns(freezing == Freezing::off ? std::vector<Scalar>() : unknowns_of(reference, {})),
      matrix(form.jacobian(reference.fields, reference.scalars, {0.5, 0, 1 / time_step}),
             unknowns.size()) {
  if (freezing == Freezing::templated)
    template_conditions = conditions_of(motion.origin, closure_for(freezing));
  solver.emplace(settings.solver, equation_weights_of(reference, unknowns.size()));
}

double CrankNicolson::drift(const Frame &frame) const {
  return (frame.velocity - reference.frame().velocity).norm() +
         std::abs(frame.omega - reference.omega()) * reference.geometry().reach();
}

void CrankNicolson::set_border(const Motion &motion, BorderedVector &right_side) {
  Wave midway = motion.now;
  midway.fields.sadd(1.5, -0.5, motion.before.fields);
  const std::vector<Condition> conditions = freezing == Freezing::templated
                                                ? template_conditions
                                                : conditions_of(midway, closure_for(freezing));
  for (unsigned int k = 0; k < unknowns.size(); ++k) {
    matrix.columns[k] = form.derivative(midway.fields, reference.scalars, unknowns[k]);
    matrix.rows[k] = conditions[k].row;
    // The least ‖W_t‖ is a condition on the change of the fields; the others are on the fields.
    const bool on_change = freezing == Freezing::minimal || (freezing == Freezing::tip && k == 0);
    right_side.border.push_back(on_change ? 0
                                          : conditions[k].row * motion.now.fields +
                                                conditions[k].offset(midway.scalars));
  }
  solver->update_border(matrix);
}

void CrankNicolson::add_field_term(const Motion &motion, Vector &sums) const {
  Vector carried = motion.now.fields;
  carried.sadd(1.5, -0.5, motion.before.fields);
  carried.scale(mobilities);
  const Point in_frame =
      rotated(Point(field, 0), -motion.angle - motion.now.omega() * time_step / 2);
  for (unsigned int d = 0; d < 2; ++d)
    if (in_frame[d] != 0)
      sums.add(in_frame[d], form.derivative(carried, reference.scalars, Scalar::velocity(d)));
}

void CrankNicolson::advance(Motion &motion) {
  // The unknowns are minus the changes of the fields, and of the frame from the reference.
  Wave &wave = motion.now;
  BorderedVector right_side, change;
  right_side.field = form.residual(wave.fields, reference.scalars, {1, 1.5, 0});
  right_side.field += form.residual(motion.before.fields, reference.scalars, {0, -0.5, 0});
  if (field != 0)
    add_field_term(motion, right_side.field);
  if (freezing != Freezing::off)
    set_border(motion, right_side);
  if (!solver->solve(matrix, right_side, change, 1e-8) || !(wave.size_of(change.field) < 2))
    throw NoResult(fmt::format("The time steps became unstable at t = {:.4g}. Try a smaller "
                               "Evolve/Time step, or another Evolve/Freezing.",
                               motion.time));

  motion.before.fields = wave.fields;
  wave.fields -= change.field;
  wave.space->make_continuous(wave.fields);
  for (unsigned int k = 0; k < unknowns.size(); ++k)
    wave.scalars[unknowns[k]] = reference.scalars[unknowns[k]] - change.border[k];

  motion.shift += rotated(wave.frame().displacement(Point(), time_step), motion.angle);
  motion.angle += wave.omega() * time_step;
  motion.time += time_step;
}

} // namespace spirula
