#pragma once

// A disk of square cells that are all alike, for explicit time steps, whose length the smallest
// cell sets. A larger one has the same cells and more, so that the two differ by their boundary
// alone.

#include "discretization/domains/catalogue.h"
#include "discretization/domains/disk.h"

namespace spirula {

class TiledDisk : public Disk {
public:
  TiledDisk(const double radius, const double tile)
      : Disk(radius, Anchor::core, Size::chosen), tile(tile) {}

  /// The tiles that meet the disk.
  void make_coarse_mesh(dealii::Triangulation<2, 2> &triangulation) const override;
  unsigned int mapping_degree(unsigned int /*degree*/) const override { return 1; }
  Point nearest_exact_shift(const Point &shift) const override {
    return tile * Point(std::round(shift[0] / tile), std::round(shift[1] / tile));
  }
  std::string describe() const override;
  nlohmann::json record() const override;

  const double tile;
};

} // namespace spirula
