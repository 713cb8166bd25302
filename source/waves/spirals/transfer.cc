#include "waves/spirals/transfer.h"

#include "discretization/domains/catalogue.h"
#include "numerics/paths/follower.h"

namespace spirula {

namespace {

Wave meshed(const InitialGuess &guess, const DomainPointer &domain, MeshCriteria criteria) {
  criteria.focus = guess.focus;
  return remeshed(guess.wave, domain, guess.fields, criteria);
}

/// Fronts drift off the involutes along which they are continued, so a disk grows in stages. A
/// phase wave's coils change with it, and so does the disk that they call for. This leaves out the
/// last.
Wave grown_in_stages(Wave wave, Problem &problem) {
  constexpr double largest_growth = 1.75;
  const DomainSettings &settings = problem.settings.domain;
  while (wave.domain().anchor == Anchor::core) {
    const DomainPointer wanted = problem.domain_for(wave);
    const double ratio = wanted->reach() / wave.domain().reach();
    if (wanted->anchor != Anchor::core || ratio <= largest_growth)
      break;
    // Outer coils take at least half as many unknowns for their area, unless they widen.
    if (!settings.is_automatic())
      require_at_most(0.5 * wave.space->n_unknowns() * ratio * ratio,
                      problem.settings.mesh.max_unknowns);
    const double growth =
        std::pow(ratio, 1 / std::ceil(std::log(ratio) / std::log(largest_growth)));
    const DomainSettings stage =
        settings.for_travel().plain_disk(growth * wave.domain().reach() - settings.hole);
    const auto larger = solved_on(wave, domain_about(Anchor::core, wave.sense, stage), {}, problem);
    if (!larger)
      break;
    wave = *larger;
  }
  return wave;
}

} // namespace

Wave moved_to(const Wave &wave, const DomainPointer &domain, const Closure &closure,
              const MeshCriteria &criteria) {
  return meshed(fitting_of(*domain)->receive(wave, closure), domain, criteria);
}

std::optional<Wave> solved_on(const Wave &wave, const DomainPointer &domain, const Closure &closure,
                              Problem &problem) {
  const MeshCriteria criteria =
      criteria_for(wave, *domain, Problem::rough_degree, problem.settings.mesh);
  if (const std::optional<InitialGuess> shortcut = fitting_of(*domain)->shortcut_for(wave)) {
    Wave guess = meshed(*shortcut, domain, criteria);
    guess.boundary = problem.boundary_on(*domain);
    if (problem.solve(guess, closure).converged)
      return guess;
  }
  Wave moved = wave;
  const auto bend_by = [&](const double share) {
    Closure stage = closure;
    stage.wall_angle *= share;
    moved = moved_to(moved, domain, stage, criteria);
    moved.boundary = problem.boundary_on(*domain);
    return problem.settle(moved, stage);
  };
  const double n_bends = fitting_of(*domain)->n_bends(wave, closure);
  const bool is_solved = n_bends == 0 ? bend_by(1) : bend_by(0) && walk(bend_by, 1 / n_bends, 1);
  return is_solved ? std::optional(moved) : std::nullopt;
}

std::optional<Wave> solved_on_fitted_domain(const Wave &wave, Problem &problem) {
  const Wave grown = grown_in_stages(wave, problem);
  return solved_on(grown, problem.domain_for(grown), problem.settings.domain.closure(), problem);
}

} // namespace spirula
