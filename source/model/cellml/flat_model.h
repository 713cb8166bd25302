#pragma once

// A CellML model with its imports put in, and its connections followed: a list of variables.

#include "model/cellml/units.h"

namespace spirula {

struct FlatModel {
  /// A place among the variables.
  using Index = std::size_t;

  struct Variable {
    /// component.variable
    std::string name;
    const XmlElement *element;
    std::size_t component;
    Units units;
    /// Of those that are connected, the one that has the equation, or else the value. The rest is
    /// kept with that one.
    Index source;
    std::set<std::string> annotations = {};
    /// The one that has the attribute initial_value.
    std::optional<Index> initialised = std::nullopt;
    /// The other side of its equation, and for a state what the derivative is by.
    const XmlElement *formula = nullptr;
    std::optional<Index> time = std::nullopt;
  };

  /// Throws InputError.
  explicit FlatModel(const std::filesystem::path &path);

  /// The one that an element's text, or this name, stands for in a component. Throws InputError.
  Index named(const std::string &name, std::size_t component, const XmlElement &user) const;
  /// By component.variable.
  std::optional<Index> find(const std::string &name) const;

  /// From <apply><diff/>...: the variable, and what it is differentiated by.
  std::pair<Index, Index> parts_of_derivative(const XmlElement &apply, std::size_t component) const;

  std::shared_ptr<const CellmlFile> file;
  std::vector<Variable> variables;
  /// For each component, its variables by their own names.
  std::vector<std::map<std::string, Index>> scopes;
  /// These are sources.
  std::vector<Index> states;
  Index time = 0;
};

} // namespace spirula
