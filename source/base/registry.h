#pragma once

// Parts that enter themselves by name, so that a new one takes no change elsewhere.

#include <map>
#include <string>

namespace spirula {

template <typename Entry>
std::map<std::string, Entry> &registry() {
  static std::map<std::string, Entry> entries;
  return entries;
}

/// A static object of this type makes an entry.
template <typename Entry>
struct Register {
  Register(const std::string &name, const Entry &entry) { registry<Entry>()[name] = entry; }
};

} // namespace spirula
