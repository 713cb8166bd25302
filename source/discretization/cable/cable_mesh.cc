#include "discretization/cable/cable_mesh.h"

#include <numeric>

namespace spirula {

namespace {

constexpr std::size_t n_tenths = 10;

using Shapes = std::array<double, Element::max_degree + 1>;

} // namespace

CableMesh::CableMesh(const Element &element, const double length)
    : element(&element), unit(length / n_tenths), ends(n_tenths + 1) {
  std::iota(ends.begin(), ends.end(), 0.);
}

double CableMesh::node(const std::size_t number) const {
  const std::size_t cell = std::min(number / element->degree, n_cells() - 1);
  return start_of(cell) + size_of(cell) * element->nodes[number - cell * element->degree][0];
}

void CableMesh::add_cells(const double from, const double to, const std::vector<Demand> &demands,
                          std::vector<double> &new_ends) const {
  // A cell may be larger by its distance from a demand, so neighbours differ by a factor of 2. Two
  // merge only with a margin, or they would part again at once.
  constexpr double margin_to_merge = 1.3;
  double allowed = infinity;
  for (const Demand &demand : demands)
    allowed = std::min(
        allowed, demand.size + std::max({0., demand.from - unit * to, unit * from - demand.to}));
  const double middle = (from + to) / 2;
  const bool is_split = std::binary_search(ends.begin(), ends.end(), middle);
  if ((is_split ? margin_to_merge : 1) * unit * (to - from) <= allowed)
    return new_ends.push_back(to);
  add_cells(from, middle, demands, new_ends);
  add_cells(middle, to, demands, new_ends);
}

CableMesh CableMesh::adapted(const std::vector<Demand> &demands) const {
  CableMesh mesh = *this;
  mesh.ends = {0};
  for (double tenth = 0; tenth < n_tenths; ++tenth)
    add_cells(tenth, tenth + 1, demands, mesh.ends);
  return mesh;
}

std::size_t CableMesh::locate(const double x, double *shapes) const {
  const std::size_t cell =
      std::upper_bound(ends.begin() + 1, ends.end() - 1, x / unit) - ends.begin() - 1;
  element->values_at(Point((x - start_of(cell)) / size_of(cell), 0), shapes);
  return cell;
}

void CableMesh::sample(const Packs &fields, const double x, const std::size_t n_species,
                       double *values) const {
  Shapes shapes;
  const double *first = fields.from() + locate(x, shapes.data()) * element->degree;
  for (std::size_t i = 0; i < n_species; ++i, first += stride())
    values[i] = std::inner_product(first, first + element->n_nodes(), shapes.begin(), 0.);
}

Packs CableMesh::transferred(const CableMesh &old, const Packs &fields,
                             const std::vector<bool> &is_bounded) const {
  const std::size_t degree = element->degree, n_species = is_bounded.size();
  Packs moved(n_species * stride() / pack_size);
  for (std::size_t cell = 0; cell < n_cells(); ++cell) {
    const auto same = std::lower_bound(old.ends.begin(), old.ends.end(), ends[cell]);
    const bool is_kept = *same == ends[cell] && same[1] == ends[cell + 1];
    for (std::size_t i = 0; i < n_species && is_kept; ++i)
      std::copy_n(fields.from() + i * old.stride() + (same - old.ends.begin()) * degree, degree + 1,
                  moved.from() + i * stride() + cell * degree);
    for (std::size_t k = cell * degree; k <= (cell + 1) * degree && !is_kept; ++k) {
      Shapes shapes;
      const double *first = fields.from() + old.locate(node(k), shapes.data()) * degree;
      for (std::size_t i = 0; i < n_species; ++i, first += old.stride()) {
        const double value = std::inner_product(first, first + degree + 1, shapes.begin(), 0.);
        const auto [low, high] = std::minmax_element(first, first + degree + 1);
        moved.from()[i * stride() + k] = is_bounded[i] ? std::clamp(value, *low, *high) : value;
      }
    }
  }
  fill_up(moved);
  return moved;
}

void CableMesh::fill_up(Packs &fields) const {
  for (double *row = fields.from(); row != fields.from(fields.size()); row += stride())
    std::fill(row + n_nodes(), row + stride(), row[n_nodes() - 1]);
}

} // namespace spirula
