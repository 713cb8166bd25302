#pragma once

// A tip for kinetics that oscillate. Round a spiral, the state goes once round a loop like their
// own cycle, so any state inside that is taken somewhere in the core.

#include <spirula/kinetics/kinetics.h>

#include <memory>
#include <optional>

namespace spirula {

/// The middle of the first two species' ranges on the cycle, or an equilibrium next to that.
/// Nothing if the kinetics, with their default constants, are not seen to oscillate.
std::optional<std::array<double, 2>> cycle_centre(const std::shared_ptr<const Kinetics> &kinetics);

} // namespace spirula
