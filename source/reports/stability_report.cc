#include <spirula/analysis/response.h>
#include <spirula/continuation/onset.h>
#include <spirula/io/output_names.h>
#include <spirula/reports/stability_report.h>

namespace spirula {

namespace {

using NamedFields = std::vector<std::pair<std::string, Vector>>;

void report_spectrum(const Wave &wave, Run &run, NamedFields &fields) {
  const StabilitySettings &settings = run.parameters.stability;
  run.context->progress("searching for eigenvalues along the imaginary axis");
  const Spectrum spectrum = spectrum_of(wave, settings, run.problem.settings.solver);
  std::vector<std::vector<double>> values;
  std::vector<bool> symmetries;
  for (unsigned int k = 0; k < settings.n_eigenvalues; ++k) {
    const Spectrum::Mode &mode = spectrum.modes[k];
    values.push_back({mode.value.real(), mode.value.imag()});
    symmetries.push_back(mode.is_symmetry);
    run.summary.show(fmt::format("eigenvalue {}", k),
                     fmt::format("{:9.6f} {:+.6f}i{}", mode.value.real(), mode.value.imag(),
                                 mode.is_symmetry ? "  (symmetry)" : ""));
    if (mode.value.imag() < 0)
      continue;
    ComplexVector shape = scaled(
        mode.mode, 1 / std::max(mode.mode.real.linfty_norm(), mode.mode.imaginary.linfty_norm()));
    wave.space->make_continuous(shape.real);
    wave.space->make_continuous(shape.imaginary);
    fields.emplace_back(fmt::format("mode_{}_re_", k), shape.real);
    if (mode.value.imag() > 0)
      fields.emplace_back(fmt::format("mode_{}_im_", k), shape.imaginary);
  }
  run.summary.set("eigenvalues", values);
  run.summary.set("eigenvalue_is_symmetry", symmetries);
  run.summary.set("symmetry_eigenvalue_error", spectrum.symmetry_error, "error of the symmetries'");
  run.summary.set("stable", spectrum.leading().real() < 0, "stable");
  run.summary.set("stability", std::string(spectrum.leading().real() < 0 ? "stable" : "unstable"));
}

void report_response(const Wave &wave, Run &run, NamedFields &fields) {
  const Settings &settings = run.problem.settings;
  run.context->progress("computing the response functions");
  const Response response =
      response_of(wave, settings.domain.closure(), settings.model.mobility, settings.solver);
  fields.emplace_back("response_rotation_", response.rotation);
  std::map<std::string, double> sensitivities;
  Names names;
  for (const Constant &constant : wave.medium->constants)
    names.push_back(constant.name);
  names = distinct_from({}, names);
  for (unsigned int k = 0; k < response.sensitivities.size(); ++k) {
    sensitivities[names[k]] = response.sensitivities[k];
    run.summary.show("d omega / d " + names[k], fmt::format("{:.6g}", response.sensitivities[k]));
  }
  run.summary.set("omega_derivatives", sensitivities);
  if (!response.drift)
    return run.context->progress("drift and tension need a wave that is free to move on its mesh, "
                                 "and are left out on the {}",
                                 wave.domain().describe());
  fields.emplace_back("response_translation_re_", response.drift->translation.real);
  fields.emplace_back("response_translation_im_", response.drift->translation.imaginary);
  const Direction &velocity = response.drift->velocity;
  run.summary.set("drift_velocity", std::vector{velocity[0], velocity[1]}, "drift in a unit field");
  run.summary.set("filament_tension", response.drift->tension, "filament tension");
}

} // namespace

NamedFields report_stability(Estimated &spiral, Run &run) {
  const StabilitySettings &settings = run.parameters.stability;
  NamedFields fields;
  // A simulation says nothing about the other media along a branch.
  const bool has_meandered =
      run.problem.has_seen_meander &&
      spiral.wave.scalars.constants == run.problem.settings.model.tuning.constants;
  if (settings.n_eigenvalues == 0) {
    run.summary.set("stability", std::string(has_meandered ? "seen to meander" : "not checked"));
    run.summary.show(
        "stability",
        has_meandered ? "seen to meander in a coarse simulation; Stability/Eigenvalues checks that"
                      : "not checked; Stability/Eigenvalues does that");
  }
  if (settings.n_eigenvalues == 0 && !settings.finds_response)
    return fields;
  spiral.wave = for_stability(spiral.wave, run.problem.settings.domain.closure(), run.problem);
  if (settings.n_eigenvalues > 0)
    report_spectrum(spiral.wave, run, fields);
  report_response(spiral.wave, run, fields);
  return fields;
}

} // namespace spirula
