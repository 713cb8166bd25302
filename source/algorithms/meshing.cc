#include <spirula/algorithms/meshing.h>
#include <spirula/analysis/roughness.h>
#include <spirula/base/errors.h>
#include <spirula/base/memory.h>
#include <spirula/geometry/spaces.h>
#include <spirula/solvers/memory_estimate.h>

#include <deal.II/base/mpi.h>

#include <fmt/core.h>

namespace spirula {

Fineness fineness_for(const Wave &wave, const Geometry &geometry, const unsigned int degree,
                      const MeshSettings &settings) {
  Fineness fineness{degree, settings.resolution};
  fineness.max_unknowns = settings.max_unknowns;
  if (geometry.anchor == Anchor::tip) {
    // The larger the core, the more an error in the front's speed matters.
    const double radius = wave.frame().velocity.norm() / std::abs(wave.omega());
    const double bend = std::min(std::cbrt(radius / wave.scales().length),
                                 geometry.reach() / wave.scales().length / 10);
    fineness.roughness = std::min(fineness.roughness, 0.03 / bend);
  }
  // The highest modes of a low degree are most of the function, not its error.
  fineness.roughness = std::pow(fineness.roughness, std::min(1., (degree + 1) / 4.));
  fineness.small_cell =
      3 * degree * wave.scales().length * std::pow(settings.resolution, 1. / std::max(degree, 3U));
  if (geometry.anchor == Anchor::tip)
    fineness.small_cell /= 2;
  if (geometry.kind != Geometry::Kind::arm)
    fineness.largest_cell = 8. * degree * wave.scales().length;
  return fineness;
}

void require_at_most(const double unknowns, const unsigned int max_unknowns) {
  if (unknowns > max_unknowns)
    throw NoResult(
        fmt::format("The mesh needs more than Mesh/Most unknowns = {}. Loosen Mesh/Tolerance, take "
                    "a smaller domain or a higher Mesh/Degree, or raise that limit.",
                    max_unknowns));
}

void require_memory_for(const double unknowns, const unsigned int degree,
                        const unsigned int n_species, const bool with_estimate) {
  const double n_cells = unknowns / (n_species * degree * degree);
  // An error estimate solves with the next degree, and has a space for each of the two.
  const unsigned int peak_degree = degree + (with_estimate ? 1 : 0);
  const double space = n_cells * (peak_degree + 2) * (peak_degree + 2) * sizeof(QuadraturePoint);
  require_memory(bytes_to_solve(n_cells, peak_degree, n_species) + (with_estimate ? 4 : 2) * space,
                 fmt::format("A mesh with {:.0f} unknowns of degree {}", unknowns, degree));
}

namespace {

void require_room_for(const double n_cells, const unsigned int n_species,
                      const Fineness &fineness) {
  const double unknowns = n_cells * n_species * fineness.degree * fineness.degree;
  require_at_most(unknowns, fineness.max_unknowns);
  require_memory_for(unknowns, fineness.degree, n_species, fineness.is_for_estimate);
}

std::shared_ptr<const Space> uniform_space(const std::shared_ptr<const Geometry> &geometry,
                                           const unsigned int n_species, const Fineness &fineness) {
  const auto at_level = [&](const double level) {
    return restore_plane_space(geometry, fineness.degree, n_species,
                               [level](const CellKey &key) { return key.level >= level; });
  };
  const auto coarse = at_level(0);
  double area = 0;
  for (unsigned int cell = 0; cell < coarse->n_cells(); ++cell)
    area += std::pow(coarse->cell_size(cell), 2);
  area = dealii::Utilities::MPI::sum(area, MPI_COMM_WORLD);
  const double n_cells = dealii::Utilities::MPI::sum(coarse->n_cells(), MPI_COMM_WORLD);
  const double level = std::round(std::log2(std::sqrt(area / n_cells) / *fineness.uniform_cell));
  require_room_for(n_cells * std::pow(4, level), n_species, fineness);
  return at_level(level);
}

} // namespace

Wave remeshed(const Wave &wave, const std::shared_ptr<const Geometry> &geometry,
              const Sampler &fields, const Fineness &fineness) {
  if (fineness.uniform_cell)
    return wave.on(uniform_space(geometry, wave.medium->n_species(), fineness), fields);
  const Element element(2, fineness.degree);
  const std::size_t n_nodes = element.n_nodes();
  const unsigned int n_species = wave.medium->n_species();
  const Roughness roughness(element, wave.scales().range);
  double n_cells = 0;

  const auto needs_splitting = [&](const std::vector<Point> &nodes) {
    std::vector<Point> points = nodes;
    for (std::size_t k = 0; k < nodes.size() && fineness.dilation != 1; ++k) {
      const Point centre = (nodes[k - k % n_nodes] + nodes[k - k % n_nodes + n_nodes - 1]) / 2;
      points[k] = centre + fineness.dilation * (nodes[k] - centre);
    }
    const Matrix samples = fields(points);
    std::vector<bool> flags;
    Matrix values(n_species, n_nodes);
    for (std::size_t first = 0; first < nodes.size(); first += n_nodes) {
      for (unsigned int k = 0; k < n_nodes; ++k)
        for (unsigned int i = 0; i < n_species; ++i)
          values(i, k) = samples(first + k, i);
      const double width = nodes[first].distance(nodes[first + fineness.degree]);
      const double height = nodes[first].distance(nodes[first + n_nodes - 1 - fineness.degree]);
      double allowed = fineness.roughness;
      if (fineness.tip) {
        const Point centre = (nodes[first] + nodes[first + n_nodes - 1]) / 2;
        const double distance = centre.distance(*fineness.tip) / (25 * wave.scales().length);
        allowed *= std::clamp(distance * distance, 0.1, 1.);
      }
      flags.push_back(
          std::sqrt(width * height) > fineness.largest_cell ||
          (std::min(width, height) > fineness.small_cell && roughness(values) > allowed));
    }
    const auto split = static_cast<double>(std::count(flags.begin(), flags.end(), true));
    n_cells += 3 * dealii::Utilities::MPI::sum(split, MPI_COMM_WORLD);
    require_room_for(n_cells, n_species, fineness);
    return flags;
  };
  return wave.on(make_plane_space(geometry, fineness.degree, n_species, needs_splitting), fields);
}

} // namespace spirula
