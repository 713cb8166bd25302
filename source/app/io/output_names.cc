#include "app/io/output_names.h"

#include <algorithm>

namespace spirula {

Names distinct_from(Names taken, const Names &names) {
  Names distinct;
  for (const std::string &wanted : names) {
    std::string name = wanted;
    while (contains(taken, name) || (name != wanted && contains(names, name)))
      name += '_';
    taken.push_back(name);
    distinct.push_back(name);
  }
  return distinct;
}

Names species_arrays(Names species) {
  // deal.II writes a name into XML as it is.
  const auto breaks_xml = [](const unsigned char letter) {
    return letter < ' ' || letter == '"' || letter == '&' || letter == '<' || letter == '>';
  };
  for (std::string &name : species)
    std::replace_if(name.begin(), name.end(), breaks_xml, '_');
  return distinct_from({"error_indicator", "level", "rank"}, species);
}

} // namespace spirula
