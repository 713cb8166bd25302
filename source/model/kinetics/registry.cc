#include "model/kinetics/registry.h"

#include <spirula/base/errors.h>
#include <spirula/plugin.h>

#include "base/lists.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

namespace spirula {

namespace {

[[noreturn]] void refuse_plugin(const std::string &path, const std::string &cause) {
  throw InputError(fmt::format("Model/Plugin: {} {}.", path, cause));
}

/// Loading a plugin for the other mode would load a second deal.II, so the file is read first.
void require_matching_stamp(const std::string &path) {
  // Opening a named pipe would wait for a writer.
  if (std::error_code error; !std::filesystem::is_regular_file(path, error))
    refuse_plugin(path, "cannot be read: " + (error ? error.message() : "it is not a file"));
  std::ifstream file(path, std::ios::binary);
  if (!file)
    refuse_plugin(path, fmt::format("cannot be read: {}", std::strerror(errno)));
  const std::string own = SPIRULA_PLUGIN_STAMP;
  const std::string start = own.substr(0, own.find(':') + 2);
  for (std::string text; std::getline(file, text, '\0');)
    if (const std::size_t place = text.find(start); place != std::string::npos) {
      if (text.substr(place) != own)
        refuse_plugin(
            path, fmt::format("was built for {}, but this program has {}. Build it again to match",
                              text.substr(place + start.size(), 60), own.substr(start.size())));
      return;
    }
  refuse_plugin(path, "is not a Spirula plugin: it was not built from a file with SPIRULA_PLUGIN");
}

} // namespace

std::string load_plugin(const std::string &path) {
  require_matching_stamp(path);
  // It stays loaded, because the registry outlives everything else.
  void *library = dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL);
  void *symbol = library != nullptr ? dlsym(library, "spirula_plugin") : nullptr;
  if (symbol == nullptr)
    refuse_plugin(path, fmt::format("cannot be loaded: {}", dlerror()));
  const auto &plugin = *static_cast<const Plugin *>(symbol);
  static std::set<void *> loaded;
  if (loaded.count(library) > 0)
    return plugin.name;

  const std::shared_ptr<const Kinetics> kinetics(plugin.make());
  if (registry<KineticsPointer>().count(plugin.name) > 0 ||
      contains(Names{"expression", "cellml"}, plugin.name))
    refuse_plugin(path, fmt::format("has the name {}, which another model has", plugin.name));
  if (kinetics->species().size() < 2)
    refuse_plugin(path, "has fewer than two species");
  registry<KineticsPointer>()[plugin.name] = kinetics;
  loaded.insert(library);
  return plugin.name;
}

} // namespace spirula
