#include "base/parameters.h"

#include <fmt/core.h>

namespace spirula {

bool Positive::match(const std::string &text) const {
  return Double::match(text) && std::strtod(text.c_str(), nullptr) > 0;
}

std::string Positive::description(const OutputStyle /*style*/) const {
  return "A number above zero";
}

std::unique_ptr<dealii::Patterns::PatternBase> Positive::clone() const {
  return std::make_unique<Positive>();
}

std::vector<double> numbers_in(const std::string &list) {
  std::vector<double> numbers;
  for (const std::string &text : dealii::Utilities::split_string_list(list))
    numbers.push_back(std::strtod(text.c_str(), nullptr));
  return numbers;
}

Names split_outside_parentheses(std::string list) {
  int depth = 0;
  for (char &character : list) {
    depth += character == '(' ? 1 : character == ')' ? -1 : 0;
    character = character == ',' && depth == 0 ? ';' : character;
  }
  return dealii::Utilities::split_string_list(list, ';');
}

void add_number(dealii::ParameterHandler &prm, const std::string &name, double &value,
                const std::string &documentation, const dealii::Patterns::PatternBase &pattern) {
  prm.declare_entry(name, fmt::format("{}", value), pattern, documentation);
  prm.add_action(name,
                 [&value](const std::string &text) { value = std::strtod(text.c_str(), nullptr); });
}

} // namespace spirula
