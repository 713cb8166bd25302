#pragma once

// The name=value arguments of the simulator.

#include <map>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>

namespace baseline {

class Options {
public:
  Options(char **first, char **last) {
    for (; first != last; ++first) {
      const std::string argument = *first;
      const std::size_t equals = argument.find('=');
      if (equals == std::string::npos)
        throw std::invalid_argument(argument + " is not name=value.");
      given[argument.substr(0, equals)] = argument.substr(equals + 1);
    }
  }

  std::string text(const std::string &name, const std::string &otherwise = "") {
    asked.insert(name);
    const auto found = given.find(name);
    return found == given.end() ? otherwise : found->second;
  }

  double number(const std::string &name, const double otherwise) {
    const std::string value = text(name);
    char *end = nullptr;
    const double parsed = std::strtod(value.c_str(), &end);
    if (*end != '\0')
      throw std::invalid_argument(name + " must be a number.");
    return value.empty() ? otherwise : parsed;
  }

  double positive(const std::string &name) {
    const double value = number(name, 0);
    if (value <= 0)
      throw std::invalid_argument(name + " must be given, and above zero.");
    return value;
  }

  Options with(const std::string &name, const double value) const {
    std::ostringstream digits;
    digits.precision(17);
    digits << value;
    Options changed = *this;
    changed.given[name] = digits.str();
    return changed;
  }

  void require_all_used() const {
    for (const auto &option : given)
      if (asked.count(option.first) == 0)
        throw std::invalid_argument("There is no option " + option.first + " for this model.");
  }

private:
  std::map<std::string, std::string> given;
  std::set<std::string> asked;
};

} // namespace baseline
