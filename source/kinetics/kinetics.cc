#include <spirula/kinetics/kinetics.h>

namespace spirula {

std::map<std::string, std::shared_ptr<const Kinetics>> &kinetics_registry() {
  static std::map<std::string, std::shared_ptr<const Kinetics>> registry;
  return registry;
}

} // namespace spirula
