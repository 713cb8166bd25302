#include "waves/motions/scene_wave.h"

#include "discretization/domains/box.h"
#include "waves/evolution/steady_rotation.h"

#include <numeric>

namespace spirula {

namespace {

Motion in_laboratory(const Wave &wave, const Scene &scene) {
  Motion motion = Motion::starting_at(wave);
  motion.shift = middle_of(scene);
  return motion;
}

} // namespace

Point middle_of(const Scene &scene) {
  const Window &window = scene.sheet->forest().window;
  return (window.lower() + window.upper()) / 2;
}

Point tip_in_window(const Scene &scene) {
  return Point(scene.path.sightings.back().pose.shift - middle_of(scene));
}

Wave as_wave(const Scene &scene, const FrontScales &scales) {
  constexpr unsigned int n_nodes = SquareElement::n_nodes;
  const Sheet &sheet = *scene.sheet;
  const Point middle = middle_of(scene), corner(sheet.forest().window.upper() - middle);
  // The box's cells do not line up with the sheet's, so they are to be about as small.
  const auto is_too_large = [&](std::vector<Point> nodes) {
    for (Point &node : nodes)
      node += middle;
    const Matrix sizes = sheet.cell_sizes(nodes);
    std::vector<bool> flags;
    for (std::size_t first = 0; first < nodes.size(); first += n_nodes)
      flags.push_back(size_of_cell({&nodes[first], n_nodes}) >
                      std::sqrt(2.) *
                          *std::min_element(&sizes(first, 0), &sizes(first, 0) + n_nodes));
    return flags;
  };
  Wave wave = scales.wave;
  const unsigned int n_species = wave.medium->n_species();
  std::vector<unsigned int> species(n_species);
  std::iota(species.begin(), species.end(), 0);
  wave = wave.on(
      make_plane_space(wave.context, std::make_shared<Box>(-corner, corner, Anchor::core),
                       SquareElement::degree, n_species, is_too_large),
      shifted([&](const std::vector<Point> &points) { return sheet.sample(points, species); },
              middle));
  return scene.path.n_turns() > 1 ? comoving(in_laboratory(wave, scene), scene.path.turn()) : wave;
}

Wave to_be_solved(const Scene &scene, const FrontScales &scales) {
  Wave wave = as_wave(scene, scales);
  wave.set_coefficients(wave.medium->uniform(scales.model.coefficients));
  return wave;
}

} // namespace spirula
