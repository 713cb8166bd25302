#pragma once

// A disk with a no-flux hole at its centre, to which a spiral is pinned. The hole breaks the
// symmetry of translation, so the frame only turns.
//
// The one shape coefficient is the hole's radius R, so that a branch can vary it. The mesh is made
// for a radius R₀ near R, and its circle ρ lies at r = R + s (ρ - R₀) in the plane, where the
// stretch s keeps the outer rim in place.

#include "discretization/domains/rigid_domain.h"

namespace spirula {

class Annulus : public RigidDomain {
public:
  Annulus(double hole, double radius, Size size = Size::given);

  void make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const override;
  unsigned int mapping_degree(unsigned int degree) const override;
  Point nearest_inside(const Point &point) const override;
  double reach() const override { return radius; }
  Metric metric(const Point &point, const Placement &placement) const override;
  bool is_mapped() const override { return true; }
  Point to_plane(const Point &point, const Placement &placement) const override;

  std::vector<Scalar> unknowns() const override { return {Scalar::omega()}; }
  std::vector<Condition> phase_conditions(const Wave &wave, const Closure &closure) const override;
  double shape_scale(const Wave &wave) const override;

  std::string describe() const override;
  nlohmann::json record() const override;
  ActivatorCondition activator_condition(ActivatorCondition chosen) const override;
  bool has_translation_symmetry() const override { return false; }
  std::vector<double> undeformed_shape() const override { return {mesh_hole}; }
  /// The tip, or else the front's foot on the hole.
  Point focus(const Wave &wave) const override;
  Point focus_in_mesh(const Wave &wave) const override {
    return to_mesh(focus(wave), wave.scalars);
  }
  std::optional<Point> front_at(const Wave &wave, double distance) const override;

  /// ∮ u ds round the hole, relative to its value for this wave.
  std::optional<Vector> contact_measure(const Wave &wave) const override;

  /// Within the hole, the fields are constant along rays.
  Sampler in_plane(const Wave &wave) const override;

  const double mesh_hole, radius;

  unsigned int n_sectors, n_rings;

private:
  static double hole_of(const Placement &placement) { return placement.shape[0]; }
  double stretch(const Placement &placement) const;
  Point to_mesh(const Point &point, const Placement &placement) const;
};

} // namespace spirula
