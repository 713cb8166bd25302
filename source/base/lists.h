#pragma once

// Questions about short lists.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace spirula {

using Names = std::vector<std::string>;

/// The list's size if the item is not in it.
template <typename List, typename Item>
std::size_t place_in(const List &list, const Item &item) {
  return std::distance(std::begin(list), std::find(std::begin(list), std::end(list), item));
}

template <typename List, typename Item>
bool contains(const List &list, const Item &item) {
  return std::find(std::begin(list), std::end(list), item) != std::end(list);
}

template <typename List>
bool are_finite(const List &numbers) {
  return std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); });
}

/// The member `name` of each.
template <typename List>
Names names_in(const List &list) {
  Names names;
  names.reserve(list.size());
  for (const auto &item : list)
    names.push_back(item.name);
  return names;
}

} // namespace spirula
