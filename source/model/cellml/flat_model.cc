#include "model/cellml/flat_model.h"

#include "model/cellml/mathml.h"

#include <fmt/core.h>

namespace spirula {

namespace {

using Index = FlatModel::Index;

/// Imports of imports can multiply a small file's components without bound.
constexpr std::size_t most_components = 5000, most_variables = 100000;

/// Makes the variables of each component that is used, and connects them.
class Flattener {
public:
  explicit Flattener(FlatModel &flat) : flat(flat) {
    // The names of the user's own file come first.
    taken_names.insert(flat.file->component_names.begin(), flat.file->component_names.end());
    Instances all;
    for (const std::string &name : flat.file->component_names)
      all[name] = add(*flat.file, name, name);
    connect(*flat.file, all);
    for (Index k = 0; k < flat.variables.size(); ++k)
      flat.variables[k].source = root_of(k);
  }

  /// The definition of each.
  std::vector<const XmlElement *> components;

private:
  /// Places among the components, by their names in one file.
  using Instances = std::map<std::string, std::size_t>;

  /// An imported one brings those that it encapsulates in its own file.
  std::size_t add(const CellmlFile &file, const std::string &name, const std::string &label) {
    const auto &[element, origin] = file.components.at(name);
    if (components.size() == most_components || flat.variables.size() > most_variables)
      element->refuse(fmt::format("the model goes past the limit of {} components or {} variables.",
                                  most_components, most_variables));
    if (!origin)
      return add_variables(*element, file, label);
    std::vector<std::string> family{(*element)["component_ref"]};
    Instances instances{{family[0], add(*origin, family[0], label)}};
    for (std::size_t k = 0; k < family.size(); ++k)
      for (auto [child, end] = origin->children.equal_range(family[k]); child != end; ++child)
        if (instances.count(child->second) == 0) {
          family.push_back(child->second);
          instances[child->second] = add(*origin, child->second, free_name(child->second, label));
        }
    connect(*origin, instances);
    return instances[family[0]];
  }

  std::string free_name(const std::string &name, const std::string &importer) {
    std::string label = name;
    for (unsigned int k = 1; !taken_names.insert(label).second; ++k)
      label = fmt::format("{}_{}{}", importer, name, k > 1 ? std::to_string(k) : "");
    return label;
  }

  std::size_t add_variables(const XmlElement &component, const CellmlFile &file,
                            const std::string &label) {
    for (const XmlElement *reset : component.children_named("reset"))
      reset->refuse(
          "it has a reset, which makes a state jump. Only differential equations can be solved.");
    for (const XmlElement *reaction : component.children_named("reaction"))
      reaction->refuse("it has a <reaction>, which CellML has given up. Write its rates as "
                       "differential equations.");
    std::map<std::string, Index> &scope = flat.scopes.emplace_back();
    for (const XmlElement *element : component.children_named("variable")) {
      const std::string &name = (*element)["name"];
      if (!scope.emplace(name, flat.variables.size()).second)
        element->refuse(fmt::format("{} has a second variable {}.", label, name));
      flat.variables.push_back({fmt::format("{}.{}", label, name), element, components.size(),
                                units.of(*element, &component, file), flat.variables.size()});
      if (element->has("id") && file.annotations.count((*element)["id"]) > 0)
        flat.variables.back().annotations = file.annotations.at((*element)["id"]);
    }
    components.push_back(&component);
    return components.size() - 1;
  }

  void connect(const CellmlFile &file, const Instances &instances) {
    for (const XmlElement *connection : file.model.children_named("connection")) {
      // CellML 2.0 names the components in the connection itself.
      const std::vector<const XmlElement *> maps = connection->children_named("map_components");
      const XmlElement &ends = maps.empty() ? *connection : *maps[0];
      const std::string &first = ends["component_1"], &second = ends["component_2"];
      for (const std::string &name : {first, second})
        if (file.components.count(name) == 0)
          ends.refuse(fmt::format("there is no component {}.", name));
      if (instances.count(first) > 0 && instances.count(second) > 0)
        for (const XmlElement *pair : connection->children_named("map_variables"))
          join(flat.named((*pair)["variable_1"], instances.at(first), *pair),
               flat.named((*pair)["variable_2"], instances.at(second), *pair), *pair);
    }
  }

  void join(const Index first, const Index second, const XmlElement &pair) {
    const FlatModel::Variable &a = flat.variables[first], &b = flat.variables[second];
    if (!a.units.fits(b.units))
      pair.refuse(fmt::format("it connects {} in {} to {} in {}, and those units do not fit.",
                              a.name, (*a.element)["units"], b.name, (*b.element)["units"]));
    const Index one = root_of(first), other = root_of(second);
    flat.variables[std::max(one, other)].source = std::min(one, other);
  }

  Index root_of(Index variable) {
    while (flat.variables[variable].source != variable) {
      Index &source = flat.variables[variable].source;
      variable = source = flat.variables[source].source;
    }
    return variable;
  }

  FlatModel &flat;
  UnitsFinder units;
  std::set<std::string> taken_names;
};

/// Gives each set of connected variables its equation and its value, and then its source.
class Definer {
public:
  Definer(FlatModel &flat, const std::vector<const XmlElement *> &components) : flat(flat) {
    for (Index k = 0; k < flat.variables.size(); ++k)
      if (const FlatModel::Variable &variable = flat.variables[k];
          variable.element->has("initial_value"))
        if (const auto [first, is_new] = initialised.emplace(variable.source, k); !is_new)
          variable.element->refuse(
              fmt::format("{} has a value, but is connected to {}, which has one too.",
                          variable.name, flat.variables[first->second].name));
    for (std::size_t component = 0; component < components.size(); ++component)
      for (const XmlElement *equation : equations_in(*components[component]))
        define(*equation, component);
    for (Index k = 0; k < flat.variables.size(); ++k)
      move_to_source(k);
  }

private:
  void define(const XmlElement &equation, const std::size_t component) {
    const XmlElement *left = &without_semantics(equation.children[1]),
                     *right = &without_semantics(equation.children[2]);
    if (!is_derivative(*left) && (is_derivative(*right) || right->name == "ci") &&
        !may_be_defined(*left, component))
      std::swap(left, right);
    if (!is_derivative(*left) && left->name != "ci")
      equation.refuse(
          "neither side of this equation is a variable or its derivative alone. Solve it for one.");
    const auto [unknown, time] =
        is_derivative(*left)
            ? std::pair<Index, std::optional<Index>>(flat.parts_of_derivative(*left, component))
            : std::pair(flat.named(left->texts[0], component, *left), std::nullopt);
    FlatModel::Variable &variable = flat.variables[unknown];
    if (const auto [first, is_new] = defined.emplace(variable.source, unknown); !is_new)
      equation.refuse(fmt::format("{} has an equation already, at {}.", variable.name,
                                  equations.at(first->first)->place()));
    equations[variable.source] = &equation;
    // A rate of 0 is a way to write a constant, such as a drug's concentration.
    if (time && right->name == "cn" && right->children.empty() &&
        real_number_in(right->texts[0]) == 0. && initialised.count(variable.source) > 0)
      return;
    variable.formula = right;
    variable.time = time;
    if (time)
      flat.states.push_back(unknown);
  }

  bool may_be_defined(const XmlElement &side, const std::size_t component) const {
    if (side.name != "ci")
      return false;
    const FlatModel::Variable &variable =
        flat.variables[flat.named(side.texts[0], component, side)];
    const auto &attributes = variable.element->attributes;
    const auto comes_in = [&](const char *interface) {
      return attributes.count(interface) > 0 && attributes.at(interface) == "in";
    };
    return defined.count(variable.source) + initialised.count(variable.source) == 0 &&
           !comes_in("public_interface") && !comes_in("private_interface");
  }

  void move_to_source(const Index k) {
    FlatModel::Variable &variable = flat.variables[k];
    const Index set = variable.source;
    const auto value =
        initialised.count(set) > 0 ? std::optional(initialised.at(set)) : std::nullopt;
    variable.source = defined.count(set) > 0 ? defined.at(set) : value.value_or(set);
    flat.variables[variable.source].initialised = value;
    flat.variables[variable.source].annotations.merge(std::set(variable.annotations));
  }

  FlatModel &flat;
  /// For each set, by its first variable.
  std::map<Index, Index> defined, initialised;
  std::map<Index, const XmlElement *> equations;
};

} // namespace

FlatModel::FlatModel(const std::filesystem::path &path) : file(CellmlFile::read(path)) {
  const Definer definer(*this, Flattener(*this).components);
  if (states.empty())
    file->model.refuse("the model has no differential equation. If it is a part of a cell, name "
                       "the file that imports it.");
  time = variables[*variables[states[0]].time].source;
  for (const Index state : states) {
    const Variable &variable = variables[state];
    if (variables[*variable.time].source != time)
      variable.formula->refuse(fmt::format(
          "{} is differentiated by {}, which is not connected to the other states' time, {}.",
          variable.name, variables[*variable.time].name, variables[time].name));
    if (!variable.initialised)
      variable.element->refuse(fmt::format("the state {} has no initial value.", variable.name));
  }
  if (variables[time].formula != nullptr)
    variables[time].formula->refuse(
        fmt::format("{} is the time, and so can have no equation.", variables[time].name));
}

FlatModel::Index FlatModel::named(const std::string &name, const std::size_t component,
                                  const XmlElement &user) const {
  const auto found = scopes[component].find(name);
  if (found == scopes[component].end())
    user.refuse(fmt::format("the component has no variable {}.", name));
  return found->second;
}

std::optional<FlatModel::Index> FlatModel::find(const std::string &name) const {
  for (Index k = 0; k < variables.size(); ++k)
    if (variables[k].name == name)
      return k;
  return std::nullopt;
}

std::pair<FlatModel::Index, FlatModel::Index>
FlatModel::parts_of_derivative(const XmlElement &apply, const std::size_t component) const {
  const auto [variable, by] = names_in_derivative(apply);
  return {named(variable, component, apply), named(by, component, apply)};
}

} // namespace spirula
