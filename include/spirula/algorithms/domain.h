#pragma once

#include <spirula/algorithms/study.h>

namespace spirula {

/// The geometry that the settings ask for, for this wave. `room` enlarges one whose size is the
/// program's to choose.
std::shared_ptr<const Geometry> geometry_for(const Wave &wave, const Settings &settings,
                                             double room = 1);

/// The user's disk or box, about the point that they chose, or else about this one.
std::shared_ptr<const Geometry> geometry_about(Anchor anchor, int sense,
                                               const DomainSettings &domain);

/// Whether a wave's own geometry can stand in for the wanted one.
bool is_adequate(const Geometry &own, const Geometry &wanted, const DomainSettings &settings);

/// The boundary conditions that the settings mean on a geometry.
BoundaryConditions conditions_on(const Geometry &geometry, const Settings &settings);

/// The wave, moved to a geometry and solved there; nothing if that fails.
std::optional<Wave> solved_on(const Wave &wave, const std::shared_ptr<const Geometry> &geometry,
                              const Closure &closure, Study &study);

/// An arm takes the medium ahead of it and inside it to be at rest. This estimates the relative
/// error in ω from what is left there of the last turn, and of the front. It is zero on other
/// geometries.
double wake_error(const Wave &wave);

/// Says where a spiral condition falls back. Throws NoResult if one that the user chose cannot
/// apply.
void check_spiral_condition(const Wave &wave, const Settings &settings);

} // namespace spirula
