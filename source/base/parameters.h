#pragma once

#include "base/lists.h"

// Helpers for declaring parameters to deal.II's ParameterHandler.

#include <deal.II/base/parameter_handler.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace spirula {

/// A finite number above zero.
class Positive : public dealii::Patterns::Double {
public:
  bool match(const std::string &text) const override;
  std::string description(OutputStyle style) const override;
  std::unique_ptr<PatternBase> clone() const override;
};

/// Binds a number to a parameter, with its current value as the default.
void add_number(dealii::ParameterHandler &prm, const std::string &name, double &value,
                const std::string &documentation,
                const dealii::Patterns::PatternBase &pattern = dealii::Patterns::Double());

/// The numbers in a comma-separated list that has passed its pattern.
std::vector<double> numbers_in(const std::string &list);

/// At the commas that are in no parentheses.
Names split_outside_parentheses(std::string list);

/// The names of some choices, as a selection pattern wants them.
template <typename Choice>
std::string names_of(const std::vector<std::pair<std::string, Choice>> &choices) {
  std::string names;
  for (const auto &choice : choices)
    names += (names.empty() ? "" : "|") + choice.first;
  return names;
}

/// Binds one of several named values to a parameter, with its current value as the default.
template <typename Choice>
void add_choice(dealii::ParameterHandler &prm, const std::string &name, Choice &value,
                const std::vector<std::pair<std::string, Choice>> &choices,
                const std::string &documentation) {
  std::string current;
  for (const auto &[text, choice] : choices)
    if (choice == value)
      current = text;
  prm.declare_entry(name, current, dealii::Patterns::Selection(names_of(choices)), documentation);
  prm.add_action(name, [&value, choices](const std::string &chosen) {
    for (const auto &[text, choice] : choices)
      if (text == chosen)
        value = choice;
  });
}

/// The same for a choice among the names in a registry.
template <typename Registry>
void add_name(dealii::ParameterHandler &prm, const std::string &name, std::string &value,
              const Registry &registry, const std::string &documentation) {
  std::vector<std::pair<std::string, std::string>> names;
  names.reserve(registry.size());
  for (const auto &entry : registry)
    names.emplace_back(entry.first, entry.first);
  add_choice(prm, name, value, names, documentation);
}

} // namespace spirula
