#include <spirula/algorithms/domain.h>
#include <spirula/algorithms/transfer.h>
#include <spirula/analysis/core.h>
#include <spirula/base/errors.h>
#include <spirula/base/progress.h>
#include <spirula/frozen/spiral_condition.h>
#include <spirula/geometry/arm.h>
#include <spirula/geometry/box.h>
#include <spirula/geometry/disk.h>

namespace spirula {

namespace {

using Shape = DomainSettings::Shape;

/// The lengths that decide what domain a wave needs.
struct Lengths {
  explicit Lengths(const Wave &wave)
      : core(core_of(wave).radius),
        involute(std::max(wave.far_speed() / std::abs(wave.omega()), core)),
        unit(wave.diffusion(0) / wave.far_speed()) {}

  double core, involute, unit;
};

double wake_left(const Wave &wave) {
  return std::exp(-wave.excitation->recovery_rate * 2 * pi / std::abs(wave.omega()));
}

/// The relative change in ω for a relative change in the front's speed.
double front_sensitivity(const Lengths &lengths) {
  return std::pow(lengths.core / lengths.unit, 2. / 3);
}

/// How far beyond the tip's circle a boundary still affects ω. A disturbance at the distance ρ
/// outside the involute's circle is swept outwards, and reaches the tip weakened by about
/// exp(-0.6 ρ^(3/2) / (unit √r_I)).
double range_of_influence(const Lengths &lengths, const double tolerance) {
  const double exponent = 4 - std::log(tolerance);
  return lengths.involute - lengths.core + 8 * lengths.unit +
         std::pow(exponent * lengths.unit * std::sqrt(lengths.involute) / 0.6, 2. / 3);
}

std::shared_ptr<const Geometry> plane_geometry(const Wave &wave, const Settings &settings,
                                               const double room) {
  const DomainSettings &domain = settings.domain;
  const Lengths lengths(wave);
  const double reach = room * range_of_influence(lengths, settings.mesh.tolerance);
  // A tight tolerance needs wider margins, which a larger unit gives.
  const double exponent = std::log(front_sensitivity(lengths) / (0.04 * settings.mesh.tolerance));
  const double margin = exponent / std::max(1 - exponent * lengths.unit / lengths.core, 0.1);
  const double unit = lengths.unit * (domain.is_plane() ? std::max(margin / Arm::margin, 1.) : 1);
  const double least_core = unit * (Arm::margin + 3);
  const bool arm_fits = lengths.core > least_core && wave.excitation->recovery_rate > 0;
  if (domain.shape == Shape::arm && !arm_fits)
    throw NoResult(fmt::format("An arm needs a medium that comes to rest, and a core radius above "
                               "{:.3g}; this one is {:.3g}. Use Domain/Shape = auto.",
                               least_core, lengths.core));
  if (domain.shape == Shape::arm || (arm_fits && wake_left(wave) < 0.1 * settings.mesh.tolerance))
    return std::make_shared<Arm>(domain.arm_length > 0 ? domain.arm_length : reach, unit,
                                 wave.sense);

  // A picture wants a whole coil, unless coils are far apart.
  const double picture = std::min(1.2 * 2 * pi * lengths.involute, 40 * lengths.unit);
  return std::make_shared<Disk>(lengths.core + std::max(reach, room * picture), Anchor::core);
}

/// The tip's distance from the wall at which an involute has turned by an angle.
double wall_distance_at(const Lengths &lengths, const double angle) {
  double slope = 1;
  for (unsigned int round = 0; round < 60; ++round)
    slope -= (slope - std::atan(slope) - angle) * (1 + 1 / (slope * slope));
  return lengths.involute * std::hypot(1, slope) - lengths.core * std::cos(angle);
}

} // namespace

std::shared_ptr<const Geometry> geometry_about(Anchor anchor, const int sense,
                                               const DomainSettings &domain) {
  const bool needs_tip = domain.phase == Phase::tip || domain.arm_length > 0;
  anchor = domain.anchor.value_or(needs_tip ? Anchor::tip : anchor);
  if (domain.shape != Shape::box)
    return std::make_shared<Disk>(domain.radius, anchor);
  const Point size(domain.width, domain.height);
  const double behind = domain.tip_position > 0 ? domain.tip_position : 0.6;
  const double left = domain.width * (sense > 0 ? behind : 1 - behind);
  const Point lower = anchor == Anchor::core ? -size / 2 : -Point(left, *domain.wall_distance());
  return std::make_shared<Box>(lower, lower + size, anchor);
}

std::shared_ptr<const Geometry> geometry_for(const Wave &wave, const Settings &settings,
                                             const double room) {
  DomainSettings domain = settings.domain;
  if (domain.shape == Shape::automatic || domain.shape == Shape::arm)
    return plane_geometry(wave, settings, room);
  const Lengths lengths(wave);
  const bool core_fits = domain.shape == Shape::disk
                             ? lengths.core < 0.4 * domain.radius
                             : lengths.involute < std::min(domain.width, domain.height) / 6;
  // An arm that curls too much would leave through a side of the box.
  if (domain.shape == Shape::box && domain.arm_length == 0 &&
      (!core_fits || domain.anchor == Anchor::tip) && lengths.involute < 10 * domain.height) {
    const double turn = std::min(0.8, 0.46 * domain.width / lengths.involute);
    domain.arm_length = std::min(*domain.wall_distance(), wall_distance_at(lengths, turn));
  }
  const Anchor anchor = core_fits ? Anchor::core : Anchor::tip;
  auto geometry = geometry_about(anchor, wave.sense, domain);
  if (domain.shape != Shape::box || geometry->anchor == Anchor::core || domain.tip_position > 0)
    return geometry;
  // A retracting finger leans far forward.
  domain.tip_position =
      std::max(0.72 - lead_in_box(wave, geometry->reach(), domain.closure()) / domain.width, 0.1);
  return geometry_about(anchor, wave.sense, domain);
}

bool is_adequate(const Geometry &own, const Geometry &wanted, const DomainSettings &settings) {
  if (own.kind != wanted.kind || own.anchor != wanted.anchor)
    return false;
  const auto *arm = dynamic_cast<const Arm *>(&own);
  if (arm != nullptr && std::abs(arm->unit / dynamic_cast<const Arm &>(wanted).unit - 1) > 0.1)
    return false;
  if (const auto *box = dynamic_cast<const Box *>(&own))
    if (std::abs(box->lower[0] - dynamic_cast<const Box &>(wanted).lower[0]) >
        0.05 * settings.width)
      return false;
  const double ratio = own.reach() / wanted.reach();
  const bool size_is_free =
      settings.is_plane() || (settings.shape == Shape::automatic && arm == nullptr);
  return size_is_free ? ratio > 0.9 && ratio < 1.5 : ratio == 1;
}

BoundaryConditions conditions_on(const Geometry &geometry, const Settings &settings) {
  BoundaryConditions conditions = settings.boundary;
  if (conditions.activator == ActivatorCondition::automatic)
    conditions.activator = geometry.kind == Geometry::Kind::box ? ActivatorCondition::neumann
                                                                : ActivatorCondition::involute;
  // Contours touch the sides of a box that holds a whole turn.
  if (geometry.kind == Geometry::Kind::box && geometry.anchor == Anchor::core)
    conditions.activator = ActivatorCondition::neumann;
  return conditions;
}

std::optional<Wave> solved_on(const Wave &wave, const std::shared_ptr<const Geometry> &geometry,
                              const Closure &closure, Study &study) {
  const Fineness fineness = fineness_for(wave, *geometry, Study::rough_degree, study.settings.mesh);
  // Other geometries have no wall angle, and a long front can only be bent to one by degrees.
  const bool enters_box =
      geometry->kind == Geometry::Kind::box && wave.geometry().kind != Geometry::Kind::box;
  const int n_stages =
      enters_box ? static_cast<int>(std::ceil(std::abs(closure.wall_angle) * geometry->reach() /
                                              (6 * wave.scales().length)))
                 : 0;
  Closure stage = closure;
  stage.wall_angle = enters_box ? 0 : closure.wall_angle;
  Wave moved = moved_to(wave, geometry, stage, fineness);
  moved.boundary = conditions_on(*geometry, study.settings);
  for (int k = 1; study.settle(moved, stage); ++k) {
    if (k > n_stages)
      return moved;
    stage.wall_angle = closure.wall_angle * k / n_stages;
    moved = moved_to(moved, geometry, stage, fineness);
  }
  return std::nullopt;
}

double wake_error(const Wave &wave) {
  const auto *arm = dynamic_cast<const Arm *>(&wave.geometry());
  if (arm == nullptr)
    return 0;
  const Lengths lengths(wave);
  // The front's foot decays more slowly towards the centre, where the medium moves more slowly.
  const double depth = Arm::margin * arm->unit;
  const double exponent = depth / lengths.unit / (1 + depth / lengths.core);
  return wake_left(wave) + std::exp(-exponent) * front_sensitivity(lengths);
}

void check_spiral_condition(const Wave &wave, const Settings &settings) {
  const ActivatorCondition chosen = settings.boundary.activator;
  const bool forced =
      chosen == ActivatorCondition::archimedean || chosen == ActivatorCondition::involute;
  if (wave.boundary.activator == ActivatorCondition::neumann) {
    if (forced)
      throw NoResult("A spiral condition cannot apply in a box that holds the core: every side has "
                     "a point where the contours are tangent to it, and the relation is singular. "
                     "Use a disk, or Boundary/Activator = neumann.");
    return;
  }
  const SpiralCondition condition(wave);
  if (condition.share_outside == 0 && forced)
    throw NoResult("A spiral condition cannot apply: the whole boundary lies inside the circle of "
                   "radius c/omega, where a spiral has no far field, or the finger curls the other "
                   "way. Enlarge the domain, or use Boundary/Activator = neumann.");
  if (condition.share_outside < 1)
    progress("no flux on the {:.0f}% of the open boundary that is inside the involute's circle",
             100 * (1 - condition.share_outside));
  if (condition.share_tangent > 0)
    progress("contours are nearly tangent to {:.0f}% of the open boundary: falling back to no flux "
             "there",
             100 * condition.share_tangent);
}

} // namespace spirula
