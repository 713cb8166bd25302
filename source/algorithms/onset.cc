#include <spirula/algorithms/onset.h>
#include <spirula/algorithms/refinement.h>
#include <spirula/base/progress.h>

namespace spirula {

Wave for_stability(const Wave &wave, Study &study) {
  Wave finer = wave.with_degree(wave.space->element.degree + 2);
  if (!study.settle(finer, study.settings.domain.closure(), 1e-5))
    throw NoResult("Newton's method failed at the higher degree that the stability analysis uses. "
                   "Try a smaller Mesh/Tolerance.");
  return finer;
}

std::pair<Growth, double> locate_onset(Branch branch, Growth here, Growth there,
                                       const StabilitySettings &settings, Study &study) {
  // Eigenvalues are less accurate than ω, for which the mesh is made.
  const double allowed = 10 * study.settings.mesh.tolerance * std::abs(here.value - there.value) +
                         study.settings.mesh.tolerance * std::abs(here.value);
  double weight = 1;
  for (unsigned int round = 0; round < 12; ++round) {
    // The Illinois form of the secant method keeps the crossing between the two points.
    const double share =
        here.eigenvalue.real() / (here.eigenvalue.real() - weight * there.eigenvalue.real());
    const double step = share * (there.value - here.value);
    if (round > 0 && std::abs(step) < allowed)
      return {{here.value + step, here.eigenvalue + share * (there.eigenvalue - here.eigenvalue)},
              std::abs(step)};
    branch.go_to(here.value + step);
    const Wave wave = refine(branch.wave(), Goal::omega(study.settings), study).wave;
    const Growth next{
        branch.value(),
        spectrum_of(for_stability(wave, study), settings, study.settings.solver).leading()};
    progress("  at {:.8g}, the leading eigenvalue is {:.3g} {:+.5g}i", next.value,
             next.eigenvalue.real(), next.eigenvalue.imag());
    const bool has_crossed = next.eigenvalue.real() * here.eigenvalue.real() < 0;
    weight = has_crossed ? 1 : weight / 2;
    there = has_crossed ? here : there;
    here = next;
  }
  throw NoResult("The onset of meander could not be located. Try a smaller Mesh/Tolerance.");
}

} // namespace spirula
