#include <spirula/adaptivity/transfer.h>

namespace spirula {

Wave moved_to(const Wave &wave, const DomainPointer &domain, const Closure &closure,
              Fineness fineness) {
  const Arrival arrival = domain->receive(wave, closure);
  fineness.focus = arrival.focus;
  return remeshed(arrival.wave, domain, arrival.fields, fineness);
}

std::optional<Wave> solved_on(const Wave &wave, const DomainPointer &domain, const Closure &closure,
                              Problem &problem) {
  const Fineness fineness =
      fineness_for(wave, *domain, Problem::rough_degree, problem.settings.mesh);
  Wave moved = wave;
  for (const Closure &stage : domain->stages_of_entry(wave, closure)) {
    moved = moved_to(moved, domain, stage, fineness);
    moved.boundary = problem.boundary_on(*domain);
    if (!problem.settle(moved, stage))
      return std::nullopt;
  }
  return moved;
}

} // namespace spirula
