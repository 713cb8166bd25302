#include "waves/spirals/transfer.h"

#include "numerics/paths/follower.h"

namespace spirula {

namespace {

Wave meshed(const InitialGuess &guess, const DomainPointer &domain, MeshCriteria criteria) {
  criteria.focus = guess.focus;
  return remeshed(guess.wave, domain, guess.fields, criteria);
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

} // namespace spirula
