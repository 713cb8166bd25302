#include "numerics/stiff/point_elimination.h"

#include "base/lists.h"
#include "base/row_arithmetic.h"

#include <optional>

namespace spirula {

PointElimination::PointElimination(const unsigned int size, const std::vector<Entry> &pattern,
                                   const std::vector<unsigned int> &kept) {
  for (const Entry &entry : pattern)
    place_for(entry);
  for (unsigned int i = 0; i < size; ++i)
    place_for({i, i});
  for (const unsigned int i : kept)
    for (const unsigned int j : kept)
      place_for({i, j});

  // Markowitz's order: always the pivot that updates the fewest entries.
  std::vector<bool> is_done(size, false);
  while (pivots.size() + kept.size() < size) {
    std::vector<std::size_t> in_row(size), in_column(size);
    for (const auto &[entry, place] : places)
      if (!is_done[entry[0]] && !is_done[entry[1]] && entry[0] != entry[1]) {
        ++in_row[entry[0]];
        ++in_column[entry[1]];
      }
    std::optional<unsigned int> best;
    for (unsigned int i = 0; i < size; ++i)
      if (!is_done[i] && !contains(kept, i) &&
          (!best || in_row[i] * in_column[i] < in_row[*best] * in_column[*best]))
        best = i;
    is_done[best.value()] = true;
    Pivot &pivot = pivots.emplace_back(pivot_at(*best, is_done));
    for (const Neighbour &below : pivot.below)
      for (const Neighbour &beside : pivot.beside)
        pivot.updated.push_back(place_for({below.unknown, beside.unknown}));
  }
}

PointElimination::Pivot PointElimination::pivot_at(const unsigned int unknown,
                                                   const std::vector<bool> &is_done) const {
  Pivot pivot{{unknown, places.at({unknown, unknown})}, {}, {}, {}};
  for (const auto &[entry, place] : places)
    if (entry[1] == unknown && !is_done[entry[0]])
      pivot.below.push_back({entry[0], place});
    else if (entry[0] == unknown && !is_done[entry[1]])
      pivot.beside.push_back({entry[1], place});
  return pivot;
}

void PointElimination::clear(const std::size_t n_points) {
  length = n_points;
  if (entries.size() * pack_size < places.size() * length)
    entries = Packs(places.size() * length / pack_size);
  std::fill_n(entries.from(), places.size() * length, 0.);
}

/// A pivot gives way to its reciprocal.
void PointElimination::factorize() {
  for (const Pivot &pivot : pivots) {
    double *inverse = row(pivot.own.place);
    std::transform(inverse, inverse + length, inverse, [](const double x) { return 1 / x; });
    for (const Neighbour &beside : pivot.beside)
      set_to_sum(length, row(beside.place), {{1, row(beside.place), inverse}});
    auto updated = pivot.updated.begin();
    for (const Neighbour &below : pivot.below)
      for (const Neighbour &beside : pivot.beside) {
        double *target = row(*updated++);
        set_to_sum(length, target, {{1, target}, {-1, row(below.place), row(beside.place)}});
      }
  }
}

void PointElimination::reduce(double *vector) const {
  for (const Pivot &pivot : pivots) {
    double *own = vector + pivot.own.unknown * length;
    set_to_sum(length, own, {{1, own, row(pivot.own.place)}});
    for (const auto &[unknown, place] : pivot.below)
      set_to_sum(length, vector + unknown * length,
                 {{1, vector + unknown * length}, {-1, row(place), own}});
  }
}

void PointElimination::recover(double *vector) const {
  for (auto pivot = pivots.rbegin(); pivot != pivots.rend(); ++pivot) {
    double *own = vector + pivot->own.unknown * length;
    for (const auto &[unknown, place] : pivot->beside)
      set_to_sum(length, own, {{1, own}, {-1, row(place), vector + unknown * length}});
  }
}

} // namespace spirula
