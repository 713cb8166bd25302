#include "discretization/meshes/meshing.h"

#include <spirula/base/errors.h>

#include "base/memory.h"
#include "discretization/elements/spaces.h"
#include "discretization/frozen/roughness.h"
#include "numerics/linear/cell_operator.h"
#include "numerics/linear/memory_estimate.h"

namespace spirula {

namespace {

/// The larger the core, the more an error in the front's speed matters: like the cube root of its
/// radius in the plane, and in proportion to the distance to a wall that is nearer than that.
double roughness_for_large_core(const Wave &wave, const Domain &domain) {
  constexpr double at_unit_sensitivity = 0.03;
  const double length = wave.scales().length;
  const double core = domain.anchor == Anchor::tip ? wave.frame().turning_radius(Point())
                                                   : wave.far_speed() / std::abs(wave.omega());
  const double sensitivity = std::min(std::cbrt(core / length), domain.reach() / length / 10);
  return at_unit_sensitivity / sensitivity;
}

/// One that would be on an arm, unless the medium is slow to recover.
bool has_wide_core(const Wave &wave) {
  constexpr double involute_in_decay_lengths = 35;
  return wave.excitation->recovery_rate > 0 && wave.omega() != 0 &&
         wave.far_speed() >
             involute_in_decay_lengths * wave.decay_length() * std::abs(wave.omega());
}

double unknowns_in(const double n_cells, const Wave &wave, const unsigned int degree) {
  return n_cells * wave.medium->n_species() * degree * degree;
}

std::shared_ptr<const Space> uniform_space(const Wave &wave, const DomainPointer &domain,
                                           const MeshCriteria &criteria) {
  const auto at_level = [&](const double level) {
    return restore_plane_space(wave.context, domain, criteria.degree, wave.medium->n_species(),
                               [level](const CellKey &key) { return key.level >= level; });
  };
  const auto coarse = at_level(0);
  double area = 0;
  for (unsigned int cell = 0; cell < coarse->n_cells(); ++cell)
    area += std::pow(coarse->cell_size(cell), 2);
  area = mpi::sum(area, coarse->communicator());
  const double n_cells = mpi::sum(coarse->n_cells(), coarse->communicator());
  const double level = std::round(std::log2(std::sqrt(area / n_cells) / *criteria.uniform_cell));
  require_affordable(wave, unknowns_in(n_cells * std::pow(4, level), wave, criteria.degree),
                     criteria);
  return at_level(level);
}

/// Says which cells do not yet resolve the fields. Cells are given by their nodes, one after
/// another.
class ResolutionTest {
public:
  ResolutionTest(const Wave &wave, const Sampler &fields, const MeshCriteria &criteria)
      : wave(wave), fields(fields), criteria(criteria), element(2, criteria.degree),
        n_nodes(element.n_nodes()), roughness(element, wave.scales().range) {}

  std::vector<bool> failures(const std::vector<Point> &nodes) const {
    const Matrix samples = fields(criteria.dilation == 1 ? nodes : dilated(nodes));
    std::vector<bool> flags;
    Matrix values(wave.medium->n_species(), n_nodes);
    for (std::size_t first = 0; first < nodes.size(); first += n_nodes) {
      for (unsigned int k = 0; k < n_nodes; ++k)
        for (unsigned int i = 0; i < values.m(); ++i)
          values(i, k) = samples(first + k, i);
      flags.push_back(fails(&nodes[first], values));
    }
    return flags;
  }

private:
  Point centre_of(const Point *cell) const { return (cell[0] + cell[n_nodes - 1]) / 2; }

  std::vector<Point> dilated(const std::vector<Point> &nodes) const {
    std::vector<Point> points;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const Point centre = centre_of(&nodes[k - k % n_nodes]);
      points.push_back(centre + criteria.dilation * (nodes[k] - centre));
    }
    return points;
  }

  bool fails(const Point *cell, const Matrix &values) const {
    const double width = cell[0].distance(cell[criteria.degree]);
    const double height = cell[0].distance(cell[n_nodes - 1 - criteria.degree]);
    return size_of_cell({cell, n_nodes}) > criteria.largest_cell ||
           (std::min(width, height) > criteria.small_cell &&
            roughness(values) > criteria.roughness_at(centre_of(cell), wave.scales().length));
  }

  const Wave &wave;
  const Sampler &fields;
  const MeshCriteria &criteria;
  const Element element;
  const std::size_t n_nodes;
  const Roughness roughness;
};

} // namespace

double MeshCriteria::roughness_at(const Point &point, const double length) const {
  if (!focus)
    return roughness;
  // The adjoint of ω lies within a few front widths of the focus.
  constexpr double radius_in_lengths = 25, share_at_focus = 0.1;
  const double distance = point.distance(*focus) / (radius_in_lengths * length);
  return roughness * std::clamp(distance * distance, share_at_focus, 1.);
}

double size_of_cell(const dealii::ArrayView<const Point> &nodes) {
  const auto in_row = static_cast<std::size_t>(std::lround(std::sqrt(nodes.size())));
  return std::sqrt(nodes[0].distance(nodes[in_row - 1]) *
                   nodes[0].distance(nodes[nodes.size() - in_row]));
}

MeshCriteria criteria_for(const Wave &wave, const Domain &domain, const unsigned int degree,
                          const MeshSettings &settings) {
  // That halves the unknowns, and still leaves ω good to a part in a thousand. About the tip, the
  // fate of a large core hangs on the front's speed, so nothing is spared there.
  constexpr double travel_coarsening = 4;
  const bool is_delicate = domain.anchor == Anchor::tip || has_wide_core(wave);
  const bool is_coarse = settings.is_for_travel && !is_delicate;
  const double resolution = settings.resolution * (is_coarse ? travel_coarsening : 1);
  MeshCriteria criteria{degree, resolution};
  criteria.max_unknowns = settings.max_unknowns;
  if (is_delicate)
    criteria.roughness = std::min(criteria.roughness, roughness_for_large_core(wave, domain));
  // The highest modes of a low degree are most of the function, not its error.
  criteria.roughness = std::pow(criteria.roughness, std::min(1., (degree + 1) / 4.));

  // A true front has a roughness of about (spacing/3 lengths)^degree, for nodes so spaced.
  const double length = wave.scales().length;
  criteria.small_cell = 3 * degree * length * std::pow(resolution, 1. / std::max(degree, 3U));
  // The fate of a finger, or of a front's foot on a hole, is decided in a few cells.
  if (is_delicate || !domain.has_translation_symmetry())
    criteria.small_cell /= 2;
  // With nodes further apart than this, a pulse could pass between them unseen.
  constexpr double widest_spacing = 8, nodes_in_pulse = 4;
  const Excitation &excitation = *wave.excitation;

  if (!domain.follows_front())
    criteria.largest_cell =
        degree * std::max(widest_spacing * length,
                          excitation.is_phase_wave
                              ? 0
                              : excitation.speed * excitation.duration / nodes_in_pulse);
  return criteria;
}

void require_at_most(const double unknowns, const unsigned int max_unknowns) {
  if (unknowns > max_unknowns)
    throw NoResult(
        fmt::format("The mesh needs more than Mesh/Most unknowns = {}. Loosen Mesh/Tolerance, take "
                    "a smaller domain or a higher Mesh/Degree, or raise that limit.",
                    max_unknowns));
}

void require_affordable(const Wave &wave, const double unknowns, const MeshCriteria &criteria) {
  require_at_most(unknowns, criteria.max_unknowns);
  const double n_cells = unknowns / unknowns_in(1, wave, criteria.degree);
  const bool is_for_estimate = criteria.use == MeshCriteria::Use::estimate;
  // An error estimate solves with the next degree at least, and has a space for each of the two.
  // With its mesh and indices, a space takes about twice as much as its quadrature points.
  const unsigned int degree = criteria.degree + (is_for_estimate ? 1 : 0);
  const double space = 2 * n_cells * (degree + 2) * (degree + 2) * sizeof(QuadraturePoint);
  const unsigned int n_species = wave.medium->n_species();
  // The stages' rows and a picture take about this much for each unknown.
  constexpr double bytes_to_step = 250;
  const double work =
      criteria.use == MeshCriteria::Use::explicit_steps
          ? bytes_to_step * unknowns
          : bytes_to_solve(n_cells, degree, n_species, std::min(n_species, usual_leading_species));
  require_memory(
      wave.context->communicator, work + (is_for_estimate ? 2 : 1) * space,
      fmt::format("A mesh with {:.0f} unknowns of degree {}", unknowns, criteria.degree));
}

std::shared_ptr<const Space> affordable_space(const Wave &wave, const DomainPointer &domain,
                                              const MeshCriteria &criteria,
                                              const NodeTest &needs_splitting) {
  double n_cells = 0;
  const auto counting_test = [&](const std::vector<Point> &nodes) {
    std::vector<bool> flags = needs_splitting(nodes);
    const auto split = static_cast<double>(std::count(flags.begin(), flags.end(), true));
    n_cells += 3 * mpi::sum(split, wave.context->communicator);
    require_affordable(wave, unknowns_in(n_cells, wave, criteria.degree), criteria);
    return flags;
  };
  return make_plane_space(wave.context, domain, criteria.degree, wave.medium->n_species(),
                          counting_test);
}

Wave remeshed(const Wave &wave, const DomainPointer &domain, const Sampler &fields,
              const MeshCriteria &criteria) {
  if (criteria.uniform_cell)
    return wave.on(uniform_space(wave, domain, criteria), fields);
  const ResolutionTest test(wave, fields, criteria);
  return wave.on(
      affordable_space(wave, domain, criteria,
                       [&](const std::vector<Point> &nodes) { return test.failures(nodes); }),
      fields);
}

} // namespace spirula
