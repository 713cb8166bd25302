#include <spirula/base/errors.h>

#include "app/reports/stability_report.h"

namespace spirula {

void report_far_field(const TrainSpectrum &spectrum, Summary &summary) {
  summary.set_with_error("group_velocity", spectrum.group_velocity, "group velocity");
  summary.set_with_error("longitudinal_diffusion", spectrum.longitudinal_diffusion,
                         "diffusion along the rays");
  summary.set_with_error("transverse_diffusion", spectrum.transverse_diffusion, "  across them");
  summary.set_with_error("transverse_growth_rate", spectrum.transverse_growth,
                         "growth rate, transverse");
  if (spectrum.essential.empty())
    return summary.show("other spectra",
                        "left out, as the pulses are too far apart to feel each other");
  summary.set_with_error("essential_growth_rate", spectrum.essential_growth, "  essential");
  if (!spectrum.absolute_growth)
    return summary.show("  absolute", "no absolute spectrum was found");
  summary.set_with_error("absolute_growth_rate", *spectrum.absolute_growth, "  absolute");
  std::vector<std::vector<double>> points;
  for (const Complex &point : spectrum.branch_points)
    points.push_back({point.real(), point.imag()});
  summary.set("branch_points", points);
}

void write_spectra(const std::vector<Spectrum::Mode> &modes,
                   const std::optional<TrainSpectrum> &far_field, const Run &run) {
  Table table =
      run.make_table("spectrum.csv", {"kind", "re", "im", "error", "curve", "wavenumber"});
  for (const Spectrum::Mode &mode : modes)
    table.append(
        {"point", mode.value.real(), mode.value.imag(), mode.error.total(), no_value, no_value});
  double number = 0;
  const auto add = [&](const std::string &kind, const std::vector<TrainSpectrum::Curve> &curves) {
    for (const TrainSpectrum::Curve &curve : curves) {
      for (std::size_t k = 0; k < curve.values.size(); ++k)
        table.append({kind, curve.values[k].real(), curve.values[k].imag(), no_value, number,
                      curve.wavenumbers[k]});
      ++number;
    }
  };
  if (far_field) {
    add("essential", far_field->essential);
    add("transverse", far_field->transverse);
    add("absolute", far_field->absolute);
  }
  table.write();
}

} // namespace spirula
