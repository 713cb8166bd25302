#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>
#include <spirula/input/sweep_settings.h>
#include <spirula/input/task_registry.h>
#include <spirula/io/parameter_spelling.h>

#include <boost/algorithm/string.hpp>
#include <fmt/ranges.h>

namespace spirula {

namespace {

using Axis = SweepSettings::Axis;
using dealii::Utilities::split_string_list;

/// With its ranges spelt out.
std::vector<std::string> listed_numbers(const std::string &text) {
  const ParameterCatalogue::Entry list{{"Sweep"},
                                       "Values",
                                       "",
                                       "",
                                       dealii::Patterns::List(dealii::Patterns::Double())
                                           .description(dealii::Patterns::PatternBase::Machine)};
  std::vector<std::string> numbers = split_string_list(respelt(list, text));
  for (const std::string &number : numbers)
    if (!dealii::Patterns::Double().match(number))
      throw InputError(
          fmt::format("Sweep/Values has {} where a number belongs.", number.substr(0, 200)));
  return numbers;
}

Axis axis_for(const std::string &name, const std::string &list, const ModelSettings &model,
              const ParameterCatalogue &catalogue) {
  const std::vector<Constant> &constants = model.medium->constants;
  std::vector<std::string> names;
  for (unsigned int k = 0; k < constants.size(); ++k) {
    names.push_back(constants[k].name);
    if (constants[k].name != name)
      continue;
    Axis axis{name, listed_numbers(list), k, ""};
    for (const std::string &value : axis.values)
      if (!model.medium->admits(k, std::stod(value)))
        throw InputError(fmt::format("Sweep/Values has {}, which {} cannot be.", value, name));
    return axis;
  }
  const ParameterCatalogue::Entry *entry =
      catalogue.find(folded(name) == "hole" ? "Domain/Hole" : name);
  if (entry == nullptr)
    throw InputError(fmt::format(
        "Sweep/Values has {}, which is no parameter's path, and the constants of {} are: {}.", name,
        model.name, fmt::join(names, ", ")));
  if (entry->sections.empty() || entry->sections[0] == "Sweep")
    throw InputError(
        fmt::format("Sweep/Values has {}, which is the same for all cases of a sweep.", name));
  return {name, entry->is_numeric() ? listed_numbers(list) : split_string_list(list), std::nullopt,
          entry->path()};
}

/// A typed model's list of constants, with one of them replaced. A comma within brackets starts no
/// new one.
std::string with_constant(const std::string &list, const std::string &name,
                          const std::string &value) {
  std::vector<std::string> entries{""};
  int depth = 0;
  for (const char letter : list) {
    depth += (letter == '(' ? 1 : 0) - (letter == ')' ? 1 : 0);
    if (letter == ',' && depth == 0)
      entries.emplace_back();
    else
      entries.back() += letter;
  }
  for (std::string &entry : entries)
    if (boost::trim_copy(entry.substr(0, entry.find('='))) == name)
      entry = fmt::format("{}={}", name, value);
  return boost::join(entries, ",");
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
  std::vector<std::pair<std::string, std::string>> names;
  for (const auto &known : task_registry())
    if (known.first != "sweep")
      names.emplace_back(known.first, known.first);
  add_choice(prm, "Task", task, names, "What to compute for each case.");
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
    const auto target_of = [&](const Axis &one) {
      return one.constant ? fmt::format("Model/{}/{}", model.name, one.name) : one.path;
    };
    if (std::any_of(axes.begin(), axes.end(),
                    [&](const Axis &other) { return target_of(other) == target_of(axis); }))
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
    for (std::size_t k = 0; k < axis.values.size() && !axis.constant; ++k)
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

std::vector<std::string> SweepSettings::assignments_for(const std::size_t number,
                                                        const ModelSettings &model,
                                                        const ParameterValues &values) const {
  const std::string typed = "Model/expression/Constants";
  const std::vector<std::size_t> places = places_of(number);
  ParameterValues changes{{"Task", task}};
  Tuning tuning = model.tuning;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    const auto &[name, list, constant, path] = axes[k];
    const std::string &value = list[places[k]];
    if (!constant) {
      changes[path] = value;
    } else if (*constant >= model.medium->first_diffusion) {
      tuning.constants[*constant] = std::stod(value);
      changes["Model/Diffusion"] =
          as_rows(model.medium->diffusion(tuning),
                  model.medium->diffusion_entries.size() == model.medium->n_species());
    } else if (model.name == "expression") {
      changes[typed] =
          with_constant(changes.emplace(typed, values.at(typed)).first->second, name, value);
    } else {
      changes[fmt::format("Model/{}/{}", model.name, name)] = value;
    }
  }
  std::vector<std::string> assignments;
  for (const auto &[path, value] : changes)
    assignments.push_back(fmt::format("{}={}", path, value));
  return assignments;
}

} // namespace spirula
