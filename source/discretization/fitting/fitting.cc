#include "discretization/fitting/fitting.h"

#include "discretization/domains/annulus.h"
#include "discretization/domains/disk.h"
#include "discretization/fitting/arm_fitting.h"
#include "discretization/fitting/box_fitting.h"

namespace spirula {

namespace {

/// Whether a domain that is this many times as large will do in place of the wanted one.
bool accepts_size(const Domain &wanted, const double ratio) {
  // A move costs a solve, so a chosen size may be a little short, or wasteful by half.
  constexpr double least_ratio = 0.9, largest_ratio = 1.5;
  return wanted.size == Size::chosen ? ratio > least_ratio && ratio < largest_ratio : ratio == 1;
}

struct AnnulusFitting : Fitting {
  using Fitting::Fitting;

  bool can_stand_in_for(const Domain &wanted) const override {
    // Cells are judged in mesh coordinates, so those must stay close to the plane's.
    constexpr double allowed_deformation = 0.2;
    if (!domain.is_like(wanted))
      return false;
    const auto &own = dynamic_cast<const Annulus &>(domain),
               &other = dynamic_cast<const Annulus &>(wanted);
    const double width = other.radius - other.mesh_hole;
    return std::abs(own.mesh_hole - other.mesh_hole) <
               allowed_deformation * std::min(other.mesh_hole, width) &&
           accepts_size(other, (own.radius - other.mesh_hole) / width);
  }
};

DomainPointer fitted_annulus(const DomainRequest &request) {
  // Along a branch, the wave's hole is not the one of the settings.
  const double hole = request.wave.scalars[DomainSettings::hole_scalar];
  if (!request.settings.is_automatic())
    return std::make_shared<Annulus>(hole, request.settings.radius);
  return std::make_shared<Annulus>(hole, request.round_radius(), Size::chosen);
}

DomainPointer fitted_disk(const DomainRequest &request) {
  if (request.settings.is_automatic())
    return std::make_shared<Disk>(request.round_radius(), Anchor::core, Size::chosen);
  // A larger core leaves the arm too little room between the tip and the rim.
  constexpr double largest_core_share = 0.4;
  const bool core_fits = request.lengths.core < largest_core_share * request.settings.radius;
  return domain_about(core_fits ? Anchor::core : Anchor::tip, request.wave.sense, request.settings);
}

} // namespace

double DomainRequest::round_radius() const {
  // For ω. A spiral condition leaves far less than this.
  constexpr double minimal_tolerance = 0.01;
  return lengths.core + enlargement * (settings.is_minimal
                                           ? lengths.range_of_influence(minimal_tolerance)
                                           : lengths.round_margin(tolerance));
}

DomainPointer domain_for(const Wave &wave, const DomainSettings &settings, const double tolerance,
                         const double enlargement) {
  const DomainRequest request{wave, settings, Lengths(wave), tolerance, enlargement};
  if (settings.hole > 0)
    return fitted_annulus(request);
  if (settings.has_side_walls())
    return BoxFitting::fitted(request);
  const DomainPointer arm = ArmFitting::fitted(request);
  return arm ? arm : fitted_disk(request);
}

bool Fitting::can_stand_in_for(const Domain &wanted) const {
  return domain.is_like(wanted) && accepts_size(wanted, domain.reach() / wanted.reach());
}

InitialGuess Fitting::receive(const Wave &wave, const Closure & /*closure*/) const {
  return (domain.anchor == Anchor::core ? View::from_centre(wave) : View::from_tip(wave))
      .guess_on(domain);
}

std::unique_ptr<const Fitting> fitting_of(const Domain &domain) {
  if (const auto *arm = dynamic_cast<const Arm *>(&domain))
    return std::make_unique<ArmFitting>(*arm);
  if (const auto *box = dynamic_cast<const Box *>(&domain))
    return std::make_unique<BoxFitting>(*box);
  if (dynamic_cast<const Annulus *>(&domain) != nullptr)
    return std::make_unique<AnnulusFitting>(domain);
  return std::make_unique<Fitting>(domain);
}

} // namespace spirula
