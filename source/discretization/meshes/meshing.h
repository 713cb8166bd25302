#pragma once

// Makes a new mesh for given fields, from their roughness alone and without a solve.

#include "discretization/elements/spaces.h"
#include "discretization/meshes/settings.h"

namespace spirula {

/// How fine a new mesh is.
struct MeshCriteria {
  unsigned int degree;
  /// The roughness allowed in any cell.
  double roughness;
  /// Less roughness is allowed next to this point.
  std::optional<Point> focus = std::nullopt;
  /// Cells are tested as if they were this much larger, which leaves space for fronts to move.
  double dilation = 1;
  double largest_cell = infinity;
  /// If set, all cells are split alike, until their mean size is nearest to this.
  std::optional<double> uniform_cell = std::nullopt;
  /// Cells below this size are not split: only noise in a guess can make them rough.
  double small_cell = 0;
  unsigned int max_unknowns = std::numeric_limits<unsigned int>::max();
  /// What the memory must hold on this mesh.
  enum class Use { explicit_steps, solve, estimate } use = Use::solve;

  /// What is allowed next to a point, in a medium with this length.
  double roughness_at(const Point &point, double length) const;
};

/// The geometric mean of two sides, from a cell's nodes.
double size_of_cell(const dealii::ArrayView<const Point> &nodes);

/// What a wave on this domain needs in order to be a trustworthy start for refinement.
MeshCriteria criteria_for(const Wave &wave, const Domain &domain, unsigned int degree,
                          const MeshSettings &settings);

/// The wave with fields from a sampler, on a new mesh that resolves them.
Wave remeshed(const Wave &wave, const DomainPointer &domain, const Sampler &fields,
              const MeshCriteria &criteria);

/// A space for a wave, refined as a test asks. Throws NoResult as soon as it gets too large.
std::shared_ptr<const Space> affordable_space(const Wave &wave, const DomainPointer &domain,
                                              const MeshCriteria &criteria,
                                              const NodeTest &needs_splitting);

/// Throws NoResult if a mesh would have more unknowns than allowed.
void require_at_most(double unknowns, unsigned int max_unknowns);

/// The same, and also if the memory would not hold a solve on that mesh. Collective.
void require_affordable(const Wave &wave, double unknowns, const MeshCriteria &criteria);

} // namespace spirula
