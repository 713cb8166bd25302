// The rules of thumb by which a domain is chosen and sized for a wave, and a wave laid on it. A
// `Domain` itself has geometry alone.
#pragma once

#include "discretization/domains/domain_settings.h"
#include "discretization/fitting/lengths.h"
#include "discretization/fitting/view.h"

namespace spirula {

/// The domain that the settings ask for, fitted to a wave so that its boundary affects ω by less
/// than a relative tolerance. `enlargement` scales a size that is the program's to choose.
DomainPointer domain_for(const Wave &wave, const DomainSettings &settings, double tolerance,
                         double enlargement = 1);

/// The arguments of domain_for.
struct DomainRequest {
  const Wave &wave;
  const DomainSettings &settings;
  Lengths lengths;
  double tolerance;
  double enlargement;

  /// The radius of a round domain about the core, in the plane.
  double round_radius() const;
};

/// The rules for one domain, which outlives this. By default they are those of a round one.
class Fitting {
public:
  explicit Fitting(const Domain &domain) : domain(domain) {}
  virtual ~Fitting() = default;

  /// Whether a wave on this domain need not move to the wanted one.
  virtual bool can_stand_in_for(const Domain &wanted) const;

  /// The relative error in ω from what the boundary assumes about the medium beyond it, where no
  /// adjoint can see that.
  virtual double far_medium_error(const Wave & /*wave*/) const { return 0; }

  /// Whether a long front lies free on a fixed mesh, so that Newton's method would turn small
  /// errors in its profile into large shifts.
  virtual bool has_soft_front() const { return false; }

  /// Turns and shifts a wave from any domain to lie as this one and the closure want it.
  virtual InitialGuess receive(const Wave &wave, const Closure &closure) const;

  /// Another guess, if there is one from which Newton's method often converges where it would not
  /// from that of receive(). It is no start for relaxation.
  virtual std::optional<InitialGuess> shortcut_for(const Wave & /*wave*/) const {
    return std::nullopt;
  }

  /// In how many stages a wave that comes here is to be bent to the closure's wall angle.
  virtual double n_bends(const Wave & /*wave*/, const Closure & /*closure*/) const { return 0; }

protected:
  const Domain &domain;
};

std::unique_ptr<const Fitting> fitting_of(const Domain &domain);

} // namespace spirula
