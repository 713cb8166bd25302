#pragma once

// CellML's units, as multiples of products of base units.

#include "model/cellml/cellml_file.h"

namespace spirula {

struct Units {
  static Units millisecond();
  static Units millivolt();

  /// Whether the two differ by a factor alone.
  bool fits(const Units &other) const;
  /// What takes a number in these units to the others.
  double factor_to(const Units &other) const;

  /// Of each base unit.
  std::map<std::string, double> exponents;
  double size = 1;
  /// Of the zero, as for degrees Celsius.
  double offset = 0;
};

/// Looks names up, and keeps what it has worked out.
class UnitsFinder {
public:
  /// For the attribute `units` of an element within a component, or else within none. Throws
  /// InputError.
  Units of(const XmlElement &user, const XmlElement *component, const CellmlFile &file);

private:
  Units defined_by(const XmlElement &definition, const XmlElement *component,
                   const CellmlFile &file);

  /// Nothing while one is being worked out.
  std::map<const XmlElement *, std::optional<Units>> known;
  unsigned int depth = 0;
};

} // namespace spirula
