#include "app/input/sweep_settings.h"

#include <spirula/base/errors.h>

#include "app/input/relevance.h"
#include "app/input/task_registry.h"
#include "app/io/parameter_spelling.h"
#include "base/parameters.h"
#include "model/medium/heterogeneity.h"

#include <boost/algorithm/string.hpp>
#include <fmt/ranges.h>

namespace spirula {

namespace {

using Axis = SweepSettings::Axis;
using dealii::Utilities::split_string_list;

Axis axis_for(const std::string &name, const std::string &list, const ModelSettings &model,
              const ParameterCatalogue &catalogue) {
  const Names names = names_in(model.medium->constants);
  if (model.cell && boost::contains(name, ".") && name != names[model.medium->first_diffusion])
    return {name, listed_numbers("Sweep/Values", list), std::nullopt, "Model/cellml/Constants",
            true};
  if (const unsigned int k = place_in(names, name); k < names.size()) {
    Axis axis{name, listed_numbers("Sweep/Values", list), k, ""};
    for (const std::string &value : axis.values)
      if (!model.medium->admits(k, numbers_in(value)[0]))
        throw InputError(fmt::format("Sweep/Values has {}, which {} cannot be.", value, name));
    return axis;
  }
  const ParameterCatalogue::Entry *entry = catalogue.find(folded(name) == "hole"    ? "Domain/Hole"
                                                          : folded(name) == "twist" ? "Scroll/Twist"
                                                                                    : name);
  if (entry == nullptr)
    throw InputError(fmt::format(
        "Sweep/Values has {}, which is no parameter's path, and the constants of {} are: {}.", name,
        model.name, fmt::join(names, ", ")));
  if (entry->sections.empty() || entry->sections[0] == "Sweep")
    throw InputError(
        fmt::format("Sweep/Values has {}, which is the same for all cases of a sweep.", name));
  return {name,
          entry->is_numeric() ? listed_numbers("Sweep/Values", list) : split_string_list(list),
          std::nullopt, entry->path()};
}

/// A typed model's list of constants, with one of them replaced.
std::string with_constant(const std::string &list, const std::string &name,
                          const std::string &value) {
  Names entries = split_outside_parentheses(list);
  for (std::string &entry : entries)
    if (boost::trim_copy(entry.substr(0, entry.find('='))) == name)
      entry = fmt::format("{}={}", name, value);
  return boost::join(entries, ", ");
}

/// The parameter that an axis changes.
std::string path_of(const Axis &axis, const ModelSettings &model) {
  if (!axis.constant)
    return axis.path;
  if (*axis.constant >= model.medium->n_model_constants())
    return "Medium/Parameters";
  if (*axis.constant >= model.medium->first_diffusion)
    return "Model/Diffusion";
  return fmt::format("Model/{}/{}", model.name,
                     model.name == "expression" ? "Constants" : axis.name);
}

std::optional<std::string> why_idle(const Axis &axis, const ModelSettings &model,
                                    const ParameterValues &in_case) {
  const std::string path = path_of(axis, model);
  if (axis.constant && model.medium->heterogeneity &&
      model.medium->heterogeneity->hides(*axis.constant))
    return "a Medium/Constants that replaces it, or does not use it";
  if (axis.constant && path == "Model/expression/Constants" &&
      !is_used_in_formulas(axis.name, in_case))
    return "formulas that do not use it";
  return why_ignored(path, in_case);
}

std::string as_rows(const Matrix &diffusion, const bool is_diagonal) {
  std::vector<std::string> rows;
  for (std::size_t i = 0; i < diffusion.m(); ++i)
    rows.push_back(is_diagonal
                       ? fmt::format("{}", diffusion(i, i))
                       : fmt::format("{}", fmt::join(&diffusion(i, 0),
                                                     &diffusion(i, 0) + diffusion.n(), ", ")));
  return boost::join(rows, is_diagonal ? ", " : "; ");
}

} // namespace

void SweepSettings::declare_parameters(dealii::ParameterHandler &prm) {
  auto tasks = registry<Task>();
  tasks.erase("sweep");
  add_name(prm, "Task", task, tasks, "What to compute for each case.");
  prm.add_parameter("Values", grid,
                    "Constants or parameters' paths, each with its list, as in a = 0.6:0.1:0.9; b "
                    "= 0.01, 0.05. Every combination is a case.");
  prm.add_parameter("Ranks per case", ranks_per_case, "How many ranks work on one case together.",
                    dealii::Patterns::Integer(1, 1000000));
  add_number(prm, "Time limit", time_limit,
             "The seconds after which a case is given up; 0 for none.",
             dealii::Patterns::Double(0));
}

void SweepSettings::read_grid(
    const ModelSettings &model, const ParameterCatalogue &catalogue,
    const std::function<void(const std::string &, const std::string &)> &check) {
  double count = 1;
  for (const std::string &part : split_string_list(grid, ';')) {
    const std::size_t equals = part.find('=');
    if (equals == std::string::npos)
      throw InputError(
          fmt::format("Sweep/Values has \"{}\", which is not name = values.", part.substr(0, 200)));
    const Axis axis = axis_for(boost::trim_copy(part.substr(0, equals)),
                               boost::trim_copy(part.substr(equals + 1)), model, catalogue);
    if (axis.values.empty())
      throw InputError(fmt::format("Sweep/Values has no value for {}.", axis.name));
    const auto overlaps = [&](const Axis &other) {
      if (axis.is_in_cell && other.is_in_cell)
        return axis.name == other.name;
      return axis.constant && other.constant ? axis.constant == other.constant
                                             : path_of(axis, model) == path_of(other, model);
    };
    if (std::any_of(axes.begin(), axes.end(), overlaps))
      throw InputError(fmt::format("Sweep/Values has {} twice.", axis.name));
    count *= static_cast<double>(axis.values.size());
    axes.push_back(axis);
  }
  if (axes.empty())
    throw InputError("Sweep/Values is empty, but Task = sweep needs some, as in a = 0.6:0.1:0.9; b "
                     "= 0.01, 0.05.");
  if (count > max_cases)
    throw InputError(fmt::format("Sweep/Values makes {:.0f} cases, which is past the limit of {}.",
                                 count, max_cases));
  for (const Axis &axis : axes)
    for (std::size_t k = 0; k < axis.values.size() && !axis.constant && !axis.is_in_cell; ++k)
      check(axis.path, axis.values[k]);
}

std::size_t SweepSettings::n_cases() const {
  std::size_t count = 1;
  for (const Axis &axis : axes)
    count *= axis.values.size();
  return count;
}

std::vector<std::size_t> SweepSettings::places_of(std::size_t number) const {
  std::vector<std::size_t> places(axes.size());
  for (std::size_t k = axes.size(); k-- > 0; number /= axes[k].values.size())
    places[k] = number % axes[k].values.size();
  return places;
}

ParameterValues SweepSettings::changes_for(const std::size_t number, const ModelSettings &model,
                                           const ParameterValues &values) const {
  const std::vector<std::size_t> places = places_of(number);
  ParameterValues changes{{"Task", task}};
  Coefficients coefficients = model.coefficients;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    const auto &[name, list, constant, path, is_in_cell] = axes[k];
    const std::string &value = list[places[k]];
    if (is_in_cell) {
      std::string &entries = changes.emplace(path, values.at(path)).first->second;
      entries += fmt::format("{}{}={}", entries.empty() ? "" : ", ", name, value);
    } else if (!constant) {
      changes[path] = value;
    } else if (const std::string typed = path_of(axes[k], model);
               typed == "Medium/Parameters" || typed == "Model/expression/Constants") {
      changes[typed] =
          with_constant(changes.emplace(typed, values.at(typed)).first->second, name, value);
    } else if (model.cell) {
      changes["Model/Diffusion"] = value;
    } else if (*constant >= model.medium->first_diffusion) {
      coefficients.constants[*constant] = numbers_in(value)[0];
      changes["Model/Diffusion"] =
          as_rows(model.medium->diffusion(coefficients),
                  model.medium->diffusion_entries.size() == model.medium->n_species());
    } else {
      changes[typed] = value;
    }
  }
  return changes;
}

std::vector<std::string> SweepSettings::idle_axes_in(const std::size_t number,
                                                     const ModelSettings &model,
                                                     const ParameterValues &values) const {
  ParameterValues in_case = changes_for(number, model, values);
  in_case.insert(values.begin(), values.end());
  std::vector<std::string> names;
  for (const Axis &axis : axes)
    if (why_idle(axis, model, in_case))
      names.push_back(axis.name);
  return names;
}

std::vector<std::string> SweepSettings::review_axes(const ModelSettings &model,
                                                    const ParameterValues &values) const {
  std::vector<std::string> warnings;
  ParameterValues in_case = values;
  for (const Axis &axis : axes) {
    std::optional<std::string> reason;
    bool has_effect = false;
    for (std::size_t number = 0; number < n_cases() && !(reason && has_effect); ++number) {
      for (const auto &[path, value] : changes_for(number, model, values))
        in_case[path] = value;
      const std::optional<std::string> here = why_idle(axis, model, in_case);
      has_effect = has_effect || !here;
      reason = reason ? reason : here;
    }
    if (!reason)
      continue;
    const std::string complaint =
        fmt::format("Sweep/Values has {}, which has no effect with {}", axis.name, *reason);
    if (!has_effect)
      throw InputError(complaint + ".");
    warnings.push_back(complaint + ". The column without_effect marks such cases.");
  }
  return warnings;
}

} // namespace spirula
