#pragma once

#include <spirula/kinetics/differentiated.h>

namespace spirula {

/// What a plugin exports. SPIRULA_PLUGIN defines it.
struct Plugin {
  const char *stamp;
  const char *name;
  Kinetics *(*make)();
};

} // namespace spirula

#ifdef DEBUG
#define SPIRULA_PLUGIN_STAMP "Spirula plugin: interface 1 in Debug mode"
#else
#define SPIRULA_PLUGIN_STAMP "Spirula plugin: interface 1 in Release mode"
#endif

/// Goes once into a plugin, after its class. `name` is what `Model/Name` and the model's subsection
/// call it, in lower case.
#define SPIRULA_PLUGIN(Model, name)                                                                \
  extern "C" const spirula::Plugin spirula_plugin {                                                \
    SPIRULA_PLUGIN_STAMP, name, []() -> spirula::Kinetics * { return new (Model); }                \
  }
