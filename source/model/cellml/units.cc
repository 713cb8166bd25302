#include "model/cellml/units.h"

#include <fmt/core.h>

#include <cmath>

namespace spirula {

namespace {

Units mechanical(const double kilogram, const double metre, const double second,
                 const double ampere = 0, const double size = 1) {
  return {{{"kilogram", kilogram}, {"metre", metre}, {"second", second}, {"ampere", ampere}}, size};
}

const std::map<std::string, Units> &standard_units() {
  static const std::map<std::string, Units> units{{"ampere", mechanical(0, 0, 0, 1)},
                                                  {"becquerel", mechanical(0, 0, -1)},
                                                  {"candela", {{{"candela", 1}}}},
                                                  {"celsius", {{{"kelvin", 1}}, 1, -273.15}},
                                                  {"coulomb", mechanical(0, 0, 1, 1)},
                                                  {"dimensionless", {}},
                                                  {"farad", mechanical(-1, -2, 4, 2)},
                                                  {"gram", mechanical(1, 0, 0, 0, 1e-3)},
                                                  {"gray", mechanical(0, 2, -2)},
                                                  {"henry", mechanical(1, 2, -2, -2)},
                                                  {"hertz", mechanical(0, 0, -1)},
                                                  {"joule", mechanical(1, 2, -2)},
                                                  {"katal", {{{"mole", 1}, {"second", -1}}}},
                                                  {"kelvin", {{{"kelvin", 1}}}},
                                                  {"kilogram", mechanical(1, 0, 0)},
                                                  {"liter", mechanical(0, 3, 0, 0, 1e-3)},
                                                  {"litre", mechanical(0, 3, 0, 0, 1e-3)},
                                                  {"lumen", {{{"candela", 1}}}},
                                                  {"lux", {{{"candela", 1}, {"metre", -2}}}},
                                                  {"meter", mechanical(0, 1, 0)},
                                                  {"metre", mechanical(0, 1, 0)},
                                                  {"mole", {{{"mole", 1}}}},
                                                  {"newton", mechanical(1, 1, -2)},
                                                  {"ohm", mechanical(1, 2, -3, -2)},
                                                  {"pascal", mechanical(1, -1, -2)},
                                                  {"radian", {}},
                                                  {"second", mechanical(0, 0, 1)},
                                                  {"siemens", mechanical(-1, -2, 3, 2)},
                                                  {"sievert", mechanical(0, 2, -2)},
                                                  {"steradian", {}},
                                                  {"tesla", mechanical(1, 0, -2, -1)},
                                                  {"volt", mechanical(1, 2, -3, -1)},
                                                  {"watt", mechanical(1, 2, -3)},
                                                  {"weber", mechanical(1, 2, -2, -1)}};
  return units;
}

double number_or(const double usual, const XmlElement &unit, const std::string &attribute) {
  const std::optional<double> number =
      unit.has(attribute) ? real_number_in(unit[attribute]) : usual;
  if (!number)
    unit.refuse(
        fmt::format("the {} \"{}\" is not known, or is no number.", attribute, unit[attribute]));
  return *number;
}

double power_of_prefix(const XmlElement &unit) {
  static const std::map<std::string, double> prefixes{
      {"yotta", 24}, {"zetta", 21},  {"exa", 18},   {"peta", 15}, {"tera", 12},  {"giga", 9},
      {"mega", 6},   {"kilo", 3},    {"hecto", 2},  {"deka", 1},  {"deca", 1},   {"deci", -1},
      {"centi", -2}, {"milli", -3},  {"micro", -6}, {"nano", -9}, {"pico", -12}, {"femto", -15},
      {"atto", -18}, {"zepto", -21}, {"yocto", -24}};
  return unit.has("prefix") && prefixes.count(unit["prefix"]) > 0 ? prefixes.at(unit["prefix"])
                                                                  : number_or(0, unit, "prefix");
}

} // namespace

Units Units::millisecond() {
  return mechanical(0, 0, 1, 0, 1e-3);
}

Units Units::millivolt() {
  return mechanical(1, 2, -3, -1, 1e-3);
}

bool Units::fits(const Units &other) const {
  std::map<std::string, double> left = exponents;
  for (const auto &[base, exponent] : other.exponents)
    left[base] -= exponent;
  return offset == other.offset && std::all_of(left.begin(), left.end(), [](const auto &base) {
           return std::abs(base.second) < 1e-9;
         });
}

double Units::factor_to(const Units &other) const {
  // The same units may be put together in two ways, with other rounding errors.
  return std::abs(size / other.size - 1) < 1e-12 ? 1 : size / other.size;
}

Units UnitsFinder::of(const XmlElement &user, const XmlElement *component, const CellmlFile &file) {
  const std::string &name = user[user.has("units_ref") ? "units_ref" : "units"];
  if (component != nullptr)
    for (const XmlElement *own : component->children_named("units"))
      if ((*own)["name"] == name)
        return defined_by(*own, component, file);
  if (const auto found = file.units.find(name); found != file.units.end()) {
    const auto &[element, origin] = found->second;
    return origin ? of(*element, nullptr, *origin) : defined_by(*element, nullptr, file);
  }
  if (standard_units().count(name) == 0)
    user.refuse(fmt::format("the units {} are not defined.", name));
  return standard_units().at(name);
}

Units UnitsFinder::defined_by(const XmlElement &definition, const XmlElement *component,
                              const CellmlFile &file) {
  constexpr unsigned int deepest_units = 100;
  const auto [entry, is_new] = known.try_emplace(&definition);
  if (entry->second)
    return *entry->second;
  if (!is_new || ++depth > deepest_units)
    definition.refuse(
        fmt::format("the units {} are defined by way of themselves, or of more than {} others.",
                    definition["name"], deepest_units));
  Units product;
  const std::vector<const XmlElement *> factors = definition.children_named("unit");
  if (factors.empty())
    product.exponents[definition["name"]] = 1;
  for (const XmlElement *unit : factors) {
    const Units factor = of(*unit, component, file);
    const double exponent = number_or(1, *unit, "exponent");
    for (const auto &[base, power] : factor.exponents)
      product.exponents[base] += exponent * power;
    product.size *= number_or(1, *unit, "multiplier") *
                    std::pow(std::pow(10, power_of_prefix(*unit)) * factor.size, exponent);
    product.offset =
        factors.size() == 1 && exponent == 1 ? factor.offset + number_or(0, *unit, "offset") : 0;
  }
  if (!std::isnormal(product.size))
    definition.refuse(
        fmt::format("the units {} have the size {}.", definition["name"], product.size));
  --depth;
  return entry->second.emplace(product);
}

} // namespace spirula
