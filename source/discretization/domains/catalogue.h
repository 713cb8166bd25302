#pragma once

// The list of all kinds of domain, and two ways to come by one.

#include "discretization/domains/domain_settings.h"

namespace spirula {

/// The domain of the size that the settings give, about the point that they choose or else about
/// this one.
DomainPointer domain_about(Anchor anchor, int sense, const DomainSettings &settings);

/// The inverse of Domain::record.
DomainPointer domain_from(const nlohmann::json &record, int sense);

/// The setting that gives this kind of domain at a fixed size.
DomainSettings::Shape shape_of(const Domain &domain);

} // namespace spirula
