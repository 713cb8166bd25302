#pragma once

// The value that everything passes around: fields on a space, and the scalars that go with them.

#include "discretization/elements/space.h"
#include "model/medium/excitation.h"

#include <deal.II/base/parameter_handler.h>

namespace spirula {

class FrozenGeometry;
class Domain;

/// Names one of the numbers that can be an unknown beside the fields.
struct Scalar {
  enum class Kind {
    omega,
    velocity,
    shape,
    twist,
    constant,
    excitability,
    smoothing,
    contrast,
    way
  };

  Kind kind;
  unsigned int index = 0;

  static constexpr Scalar omega() { return {Kind::omega}; }
  static constexpr Scalar velocity(const unsigned int d) { return {Kind::velocity, d}; }
  static constexpr Scalar shape(const unsigned int k) { return {Kind::shape, k}; }
  static constexpr Scalar twist() { return {Kind::twist}; }
  static constexpr Scalar constant(const unsigned int k) { return {Kind::constant, k}; }
  static constexpr Scalar excitability() { return {Kind::excitability}; }
  static constexpr Scalar smoothing() { return {Kind::smoothing}; }
  static constexpr Scalar contrast() { return {Kind::contrast}; }
  /// Stands for several parameters at once: see Scalars::legs.
  static constexpr Scalar way() { return {Kind::way}; }

  bool operator==(const Scalar &other) const { return kind == other.kind && index == other.index; }
  bool is_coefficient() const { return kind >= Kind::constant; }
};

struct Scalars : Placement, Coefficients {
  double &operator[](const Scalar &scalar);
  double operator[](const Scalar &scalar) const { return const_cast<Scalars &>(*this)[scalar]; }
  /// The way takes its legs' parameters with it.
  void set(const Scalar &scalar, double value);

  /// A parameter that goes from one value to another as the way goes from 0 to 1.
  struct Leg {
    Scalar parameter;
    double from, to;
  };
  std::vector<Leg> legs;
  double way = 0;
};

enum class ActivatorCondition { automatic, neumann, archimedean, involute };
enum class InhibitorCondition { one_sided, like_activator };

/// The subsection `Boundary`.
struct BoundaryConditions {
  ActivatorCondition activator = ActivatorCondition::automatic;
  InhibitorCondition inhibitor = InhibitorCondition::one_sided;

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler & /*prm*/) const {}
};

/// A wave in its moving frame, with all that defines its equations. Copies share the space.
struct Wave {
  std::shared_ptr<Context> context;
  std::shared_ptr<const Medium> medium;
  /// For the current constants, or ones close to them.
  std::shared_ptr<const Excitation> excitation;
  BoundaryConditions boundary;
  /// 1 for the chirality that turns counter-clockwise, -1 for its mirror image.
  int sense = 1;
  unsigned int arms = 1;
  /// 1 if far from the core the fronts travel outwards, and -1 if inwards.
  int phase_direction = 1;
  /// Their group speed over their speed. For pulses it is taken as 1.
  double group_share = 1;
  /// The share by which the last turn's wake changes their speed, if that was measured, and else 1.
  double wake_effect = 1;

  std::shared_ptr<const Space> space;
  Vector fields;
  Scalars scalars;
  /// The radius r_I of the far field's involute, less the origin's distance from the centre. This
  /// difference changes slowly even where both grow without bound.
  double involute_offset = 0;

  const Geometry &geometry() const { return *space->geometry; }
  const FrozenGeometry &frozen_geometry() const;
  /// For a wave in the plane.
  const Domain &domain() const;
  std::shared_ptr<const Domain> shared_domain() const;

  const Scales &scales() const { return excitation->scales; }
  const Frame &frame() const { return scalars.frame; }
  Matrix diffusion() const { return medium->diffusion(scalars); }
  double diffusivity(const unsigned int species) const {
    return medium->diffusivity(scalars, species);
  }
  bool diffuses(const unsigned int species) const { return medium->diffuses(scalars, species); }
  Tip tip() const { return medium->tip(scalars); }
  double omega() const { return frame().omega; }

  /// Whether a twist, or a medium that is not uniform, holds its centre at the origin.
  bool is_centred() const { return scalars.twist != 0 || scalars.contrast != 0; }
  /// Whether it is a wave too when it is shifted.
  bool is_free() const;

  /// The time from one front to the next, at a point of the medium.
  double period() const { return 2 * pi / (arms * std::abs(omega())); }

  /// The speed of the fronts far from the core, ω r_I.
  double far_speed() const { return frame().velocity.norm() + std::abs(omega()) * involute_offset; }
  void set_far_speed(double speed);

  /// D/c, the length over which the activator decays ahead of a front with the speed c.
  double decay_length(const double speed) const { return diffusivity(medium->activator) / speed; }
  /// In the far field. A phase wave that nearly stands is carried by its group speed.
  double decay_length() const { return decay_length(far_speed() * std::max(group_share, 1.)); }
  /// How far a change of phase diffuses against the group velocity.
  double group_decay_length() const { return decay_length(far_speed() * group_share); }

  /// A change of the scalar that is as large as the solution.
  double scale_of(const Scalar &scalar) const;

  /// The fields in mesh coordinates. The sampler refers to this object.
  Sampler sampler() const { return space->sampler(fields); }
  /// The same at any points of the plane, continued beyond the boundary.
  Sampler in_plane() const;

  /// The fields that are everywhere as large as their species' ranges.
  Vector ranges() const { return space->by_species(scales().range); }
  /// The largest entry of a change of the fields, relative to those. Collective.
  double size_of(const Vector &change) const { return change.divided_by(ranges()).linfty_norm(); }

  /// Samples points that all ranks share. All get the same bits, and so take the same decisions.
  Matrix probe(const std::vector<Point> &points, const Sampler &source) const;
  Matrix probe(const std::vector<Point> &points) const { return probe(points, sampler()); }

  /// This wave, with its fields replaced by a function's interpolant on a space.
  Wave on(const std::shared_ptr<const Space> &other, const Sampler &source) const;

  /// The same wave on another mesh of the same geometry.
  Wave on(const std::shared_ptr<const Space> &other) const { return on(other, sampler()); }

  /// The same wave on the same cells.
  Wave with_degree(unsigned int degree) const;

  /// Takes it to another medium, with the fields as they are.
  void set_coefficients(const Coefficients &coefficients) {
    static_cast<Coefficients &>(scalars) = coefficients;
    rescale();
  }
  /// Brings the rest state and the scales up to date with the constants.
  void rescale() { excitation = std::make_shared<Excitation>(Excitation::of(*medium, scalars)); }
};

} // namespace spirula
