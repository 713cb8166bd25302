#include <spirula/elements/cell_finder.h>

#include <boost/iterator/function_output_iterator.hpp>

namespace spirula {

CellFinder::CellFinder(const Mesh &mesh) : mesh(mesh) {
  std::vector<Entry> entries;
  for (const Mesh::Cell &cell : mesh.owned_cells()) {
    dealii::BoundingBox<2> box = cell->bounding_box();
    // A curved side bulges beyond its vertices.
    box.extend((Mesh::may_be_curved(cell) ? 0.15 : 1e-9) *
               std::min(box.side_length(0), box.side_length(1)));
    entries.emplace_back(box, entries.size());
  }
  tree = dealii::pack_rtree(entries);
}

std::vector<Space::Location> CellFinder::locate(const std::vector<Point> &points) const {
  std::vector<std::pair<unsigned int, unsigned int>> candidates;
  for (unsigned int k = 0; k < points.size(); ++k)
    tree.query(boost::geometry::index::intersects(points[k]),
               boost::make_function_output_iterator(
                   [&](const Entry &entry) { candidates.emplace_back(entry.second, k); }));
  std::sort(candidates.begin(), candidates.end());

  std::vector<Space::Location> locations(points.size());
  std::vector<Point> batch, units;
  for (auto first = candidates.begin(), last = first; first != candidates.end(); first = last) {
    batch.clear();
    for (; last != candidates.end() && last->first == first->first; ++last)
      batch.push_back(points[last->second]);
    units.resize(batch.size());
    const Mesh::Cell &cell = mesh.owned_cells()[first->first];
    mesh.mapping_of(cell).transform_points_real_to_unit_cell(cell, batch, units);
    for (unsigned int k = 0; k < units.size(); ++k) {
      const double distance = dealii::GeometryInfo<2>::distance_to_unit_cell(units[k]);
      Space::Location &location = locations[first[k].second];
      if (distance < location.distance)
        location = {first->first, units[k], distance};
    }
  }
  return locations;
}

} // namespace spirula
