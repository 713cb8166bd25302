#include <spirula/analysis/stability.h>
#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>
#include <spirula/frozen/domain.h>

#include <fmt/core.h>

namespace spirula {

namespace {

using Mode = Spectrum::Mode;

/// Returns the distance of its eigenvalue from the exact one.
double mark_symmetry(std::vector<Mode> &modes, const Complex expected, const double allowed) {
  const auto distance = [expected](const Mode &mode) {
    return mode.is_symmetry ? std::numeric_limits<double>::infinity()
                            : std::abs(mode.value - expected);
  };
  const auto nearest =
      std::min_element(modes.begin(), modes.end(),
                       [&](const Mode &a, const Mode &b) { return distance(a) < distance(b); });
  if (nearest == modes.end() || distance(*nearest) > allowed)
    throw NoResult(
        fmt::format("The eigenvalue {:.4g}i, which a symmetry must give, was not found, "
                    "so the others cannot be trusted. Try a smaller Mesh/Tolerance, or a "
                    "larger disk about the core.",
                    expected.imag()));
  nearest->is_symmetry = true;
  return std::abs(nearest->value - expected);
}

} // namespace

void StabilitySettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Eigenvalues", n_eigenvalues,
                    "How many of the leading eigenvalues to compute, conjugates included, and "
                    "those of the symmetries: three, or one on a hole.",
                    dealii::Patterns::Integer(0, 200));
  add_number(prm, "Highest frequency", highest_frequency,
             "How far up the imaginary axis to search, in multiples of omega.",
             dealii::Patterns::Double(1, 50));
  prm.add_parameter("Response", finds_response,
                    "Whether to compute the response functions and what follows from them, even "
                    "without eigenvalues.");
}

Linearisation::Linearisation(const Wave &wave)
    : form(wave, wave.space->element.degree), jacobian(*form.jacobian(wave.fields, wave.scalars)),
      mass(*form.jacobian(wave.fields, wave.scalars, {0, 0, -1})) {}

Complex Spectrum::leading() const {
  return std::find_if(modes.begin(), modes.end(),
                      [](const Mode &mode) { return !mode.is_symmetry; })
      ->value;
}

Spectrum spectrum_of(const Wave &wave, const StabilitySettings &stability,
                     const SolverSettings &solver) {
  const Linearisation linear(wave);
  const double omega = std::abs(wave.omega());
  // A large core turns slowly, but its tip can still oscillate on the inhibitor's time scale.
  const double frequency = std::max(wave.arms * omega, 0.3 / wave.scales().slow_time());

  // From shifts this far right and this close together, any growing mode is nearer to one of them
  // than the crowd of damped modes is.
  std::vector<Mode> modes;
  const auto n_shifts = static_cast<unsigned int>(2 * stability.highest_frequency) + 1;
  Activity activity(wave.context->screen, "searching for eigenvalues");
  for (unsigned int k = 0; k < n_shifts; ++k) {
    activity.reach(fmt::format("shift {} of {}", k + 1, n_shifts));
    const std::vector<Mode> known = modes;
    for (const Eigenpair &pair :
         eigenpairs_near(linear.jacobian, linear.mass, frequency * Complex(0.25, 0.5 * k),
                         stability.n_eigenvalues / 4 + 3, solver)) {
      const auto is_same = [&](const Mode &mode) {
        return std::abs(mode.value - pair.value) < 1e-3 * frequency;
      };
      if (std::none_of(known.begin(), known.end(), is_same))
        modes.push_back({pair});
    }
  }
  for (std::size_t k = 0, n_upper = modes.size(); k < n_upper; ++k)
    if (modes[k].value.imag() > 0) {
      Mode conjugate = modes[k];
      conjugate.value = std::conj(conjugate.value);
      conjugate.mode.imaginary *= -1;
      modes.push_back(conjugate);
    }
  double error = 0;
  const auto multiples =
      wave.domain().has_translation_symmetry() ? std::vector{1, -1, 0} : std::vector{0};
  for (const int multiple : multiples)
    error = std::max(error, mark_symmetry(modes, {0, multiple * omega}, 0.02 * frequency));
  if (modes.size() < std::max<std::size_t>(stability.n_eigenvalues, multiples.size() + 1))
    throw NoResult(
        fmt::format("Only {} eigenvalues converged. Ask for fewer Stability/Eigenvalues, or "
                    "raise Stability/Highest frequency.",
                    modes.size()));
  std::stable_sort(modes.begin(), modes.end(),
                   [](const Mode &a, const Mode &b) { return a.value.real() > b.value.real(); });
  return {modes, error};
}

} // namespace spirula
