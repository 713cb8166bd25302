#pragma once

// The survey of a cell model, whose pulse is too long for a line of even points. One beat on a
// cable shows its plane wave.

#include "base/context.h"
#include "model/medium/model_settings.h"
#include "model/medium/plane_wave.h"

namespace spirula {

/// Unless the user has chosen them, it first holds the states that drift over minutes. If there is
/// no wave, the plane wave says why.
PlaneWave find_wave_of_cell(ModelSettings &model, Context &context);

} // namespace spirula
