#include "app/io/summary.h"

#include "base/interruption.h"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace spirula {

namespace {

struct Shown {
  std::string operator()(const double value) const { return fmt::format("{:.7g}", value); }
  std::string operator()(const unsigned int value) const { return std::to_string(value); }
  std::string operator()(const bool value) const { return value ? "yes" : "no"; }
  std::string operator()(const std::string &value) const { return value; }

  template <typename Entry>
  std::string operator()(const std::map<std::string, Entry> &map) const {
    return fmt::format("{} entries", map.size());
  }

  template <typename Entry>
  std::string operator()(const std::vector<Entry> &list) const {
    std::vector<std::string> texts;
    std::transform(list.begin(), list.end(), std::back_inserter(texts), *this);
    return fmt::format("({})", fmt::join(texts, ", "));
  }
};

std::string labelled(const std::string &label, const std::string &text) {
  return fmt::format("  {:<28}{}\n", label, text);
}

} // namespace

std::string stability_in_words(const std::optional<bool> is_stable) {
  return !is_stable ? "undecided" : *is_stable ? "stable" : "unstable";
}

void Summary::set_stability(const std::optional<bool> is_stable, const std::string &label) {
  if (is_stable)
    set("stable", *is_stable);
  set("stability", stability_in_words(is_stable), label);
}

void Summary::show(const std::string &label, const std::string &text) {
  lines += labelled(label, text);
}

void Summary::set(const std::string &key, Value value, const std::string &label) {
  if (!label.empty())
    show(label, std::visit(Shown(), value));
  entries.emplace_back(key, std::move(value));
}

void Summary::set_with_error(const std::string &key, const double value, const double error,
                             const std::string &label) {
  set(key, value);
  set(key + "_error", error);
  const double digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(error)) + 2;
  const int precision = digits > 2 ? static_cast<int>(std::min(digits, 14.)) : 2;
  show(label, fmt::format("{:#.{}g} +- {:.1e}", value, precision, error));
}

std::string Summary::json() const {
  nlohmann::ordered_json document{{"format_version", format_version},
                                  {"status", ending.status},
                                  {"outcome", name_of(ending.outcome)}};
  if (ending.outcome == Outcome::late)
    document["time_limit"] = present_time_limit();
  for (const auto &entry : entries)
    std::visit([&](const auto &value) { document[entry.first] = value; }, entry.second);
  return document.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

std::string Summary::text() const {
  return labelled("status", ending.status) + lines;
}

} // namespace spirula
