#include <spirula/adaptivity/refinement.h>
#include <spirula/continuation/onset.h>

namespace spirula {

Wave for_stability(const Wave &wave, const Closure &closure, Problem &problem) {
  Wave finer = wave.with_degree(wave.space->element.degree + 2);
  if (!problem.settle(finer, closure, 1e-5))
    throw NoResult("Newton's method failed at the higher degree that the stability analysis uses. "
                   "Try a smaller Mesh/Tolerance.");
  return finer;
}

Complex leading_eigenvalue(const Wave &wave, const Closure &closure,
                           const StabilitySettings &settings, Problem &problem) {
  return spectrum_of(for_stability(wave, closure, problem), settings, problem.settings.solver)
      .leading();
}

std::pair<Growth, double> locate_onset(Branch branch, Growth here, Growth there,
                                       const StabilitySettings &settings, Problem &problem) {
  // Eigenvalues are less accurate than ω, for which the mesh is made.
  const double allowed = 10 * problem.settings.mesh.tolerance * std::abs(here.value - there.value) +
                         problem.settings.mesh.tolerance * std::abs(here.value);
  double weight = 1;
  constexpr unsigned int most_rounds = 12;
  for (unsigned int round = 0; round < most_rounds; ++round) {
    // The Illinois form of the secant method keeps the crossing between the two points.
    const double share =
        here.eigenvalue.real() / (here.eigenvalue.real() - weight * there.eigenvalue.real());
    const double step = share * (there.value - here.value);
    if (round > 0 && std::abs(step) < allowed)
      return {{here.value + step, here.eigenvalue + share * (there.eigenvalue - here.eigenvalue)},
              std::abs(step)};
    branch.go_to(here.value + step);
    const Wave wave = refine(branch.wave(), Goal::omega(problem.settings), problem).wave;
    const Growth next{branch.value(), leading_eigenvalue(wave, problem.settings.domain.closure(),
                                                         settings, problem)};
    problem.context->progress("  at {:.8g}, the leading eigenvalue is {:.3g} {:+.5g}i", next.value,
                              next.eigenvalue.real(), next.eigenvalue.imag());
    const bool has_crossed = next.eigenvalue.real() * here.eigenvalue.real() < 0;
    weight = has_crossed ? 1 : weight / 2;
    there = has_crossed ? here : there;
    here = next;
  }
  throw NoResult("The onset of meander could not be located. Try a smaller Mesh/Tolerance.");
}

} // namespace spirula
