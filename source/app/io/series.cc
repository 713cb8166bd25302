#include "app/io/series.h"

#include "discretization/frozen/core.h"

#include <fmt/core.h>

namespace spirula {

namespace {

std::string step_name(const char *kind, const std::size_t step) {
  return fmt::format("steps/{}-{:05}", kind, step);
}

/// VTK PolyData, with the cell array `kind`: 0 for the tip, 1 for the core's circle, 2 for the
/// path.
std::string marker_file(const Markers &markers) {
  std::string points, kinds, line_points, line_ends;
  unsigned int n_points = 0, n_line_points = 0, n_lines = 0;
  const auto add_point = [&](const Point &point) {
    points += fmt::format("{} {} 0\n", point[0], point[1]);
    return n_points++;
  };
  if (markers.tip) {
    add_point(*markers.tip);
    kinds += "0 ";
  }
  for (const auto *line : {&markers.core_circle, &markers.tip_path})
    if (line->size() > 1) {
      for (const Point &point : *line)
        line_points += fmt::format("{} ", add_point(point));
      line_ends += fmt::format("{} ", n_line_points += line->size());
      kinds += line == &markers.core_circle ? "1 " : "2 ";
      ++n_lines;
    }
  const auto integers = [](const char *name, const std::string &values) {
    return fmt::format("<DataArray type=\"Int32\" Name=\"{}\" format=\"ascii\">{}</DataArray>\n",
                       name, values);
  };
  return fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"PolyData\" version=\"0.1\">\n<PolyData>\n"
      "<Piece NumberOfPoints=\"{}\" NumberOfVerts=\"{}\" NumberOfLines=\"{}\">\n"
      "<Points><DataArray type=\"Float64\" NumberOfComponents=\"3\" format=\"ascii\">\n"
      "{}</DataArray></Points>\n<CellData>{}</CellData>\n<Verts>{}{}</Verts>\n<Lines>{}{}</Lines>\n"
      "</Piece>\n</PolyData>\n</VTKFile>\n",
      n_points, markers.tip ? 1 : 0, n_lines, points, integers("kind", kinds),
      integers("connectivity", markers.tip ? "0" : ""), integers("offsets", markers.tip ? "1" : ""),
      integers("connectivity", line_points), integers("offsets", line_ends));
}

// deal.II's writer of these lists keeps too few digits for points next to a critical value.
std::string collection(const std::vector<double> &labels, const char *kind, const char *extension) {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (std::size_t step = 0; step < labels.size(); ++step)
    text += fmt::format("<DataSet timestep=\"{}\" part=\"0\" file=\"{}.{}\"/>\n", labels[step],
                        step_name(kind, step), extension);
  return text + "</Collection>\n</VTKFile>\n";
}

} // namespace

Markers markers_of(const Wave &wave) {
  constexpr int segments_each_way = 64;
  const std::optional<Core> core = find_core(wave);
  if (!core)
    return {};
  const Point tip = core->tip;
  const double arc = wave.geometry().reach() + 100 * wave.scales().length;
  const double half_time =
      std::min(pi / std::abs(wave.omega()), arc / wave.frame().velocity_at(tip).norm());
  Markers markers{tip, {}, {}};
  for (int k = -segments_each_way; k <= segments_each_way; ++k)
    markers.core_circle.push_back(
        tip + wave.frame().displacement(tip, half_time * k / segments_each_way));
  return markers;
}

void Series::add(const Wave &wave, const double label, const Markers &markers,
                 const Extras &extras) {
  const Timed timed(wave.context->timers, "output");
  if (is_first_rank(communicator)) {
    std::filesystem::create_directories(directory / "steps");
    replace_file(directory / (step_name("core", labels.size()) + ".vtp"), marker_file(markers));
  }
  MPI_Barrier(communicator);
  write_fields(wave, extras, directory / step_name("solution", labels.size()));
  // ParaView shows only one of several steps that have the same label.
  double unique = label;
  while (contains(labels, unique))
    unique += 1e-12 * std::max(std::abs(unique), 1e-12);
  labels.push_back(unique);
  write_lists();
}

void Series::write_lists() const {
  if (!is_first_rank(communicator))
    return;
  replace_file(directory / "solution.pvd", collection(labels, "solution", "pvtu"));
  replace_file(directory / "core.pvd", collection(labels, "core", "vtp"));
}

} // namespace spirula
