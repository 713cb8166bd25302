#include "discretization/sheet/forest.h"

#include <p4est_bits.h>
#include <p4est_communication.h>
#include <p4est_extended.h>

namespace spirula {

namespace {

/// Keys tell cells apart down to this level.
constexpr int key_level = 16;

std::uint64_t key_in(const p4est_topidx_t tree, const p4est_quadrant_t &quadrant) {
  p4est_quadrant_t corner = quadrant;
  corner.level = key_level;
  return (static_cast<std::uint64_t>(tree) << 2 * key_level) +
         p4est_quadrant_linear_id(&corner, key_level);
}

template <typename Visit>
void for_each_quadrant(p4est_t *trees, const Visit &visit) {
  for (p4est_topidx_t tree = trees->first_local_tree; tree <= trees->last_local_tree; ++tree) {
    sc_array_t *quadrants = &p4est_tree_array_index(trees->trees, tree)->quadrants;
    for (std::size_t k = 0; k < quadrants->elem_count; ++k)
      visit(tree, *p4est_quadrant_array_index(quadrants, k));
  }
}

/// Gives each quadrant a number, for p4est's callbacks.
void label(p4est_t *trees, const std::vector<int> &labels) {
  auto next = labels.begin();
  for_each_quadrant(trees,
                    [&](p4est_topidx_t, p4est_quadrant_t &one) { one.p.user_int = *next++; });
}

const double *corner_of(const p4est_connectivity_t *tiles, const std::size_t tree) {
  return tiles->vertices + std::size_t{3} * tiles->tree_to_vertex[4 * tree];
}

} // namespace

Window Window::over(const Point &lower, const Point &upper, const double tile) {
  // A window's own corners give that window again.
  constexpr double rounding = 1e-9;
  Window window{tile, {}, {}};
  for (const unsigned int d : {0, 1}) {
    window.first[d] = static_cast<int>(std::floor(lower[d] / tile + rounding));
    window.end[d] = static_cast<int>(std::ceil(upper[d] / tile - rounding));
  }
  return window;
}

double Window::distance_to_wall(const Point &point) const {
  const Direction before = point - lower(), after = upper() - point;
  return std::min({before[0], before[1], after[0], after[1]});
}

Forest::Forest(MPI_Comm communicator, const Window &window)
    : communicator(communicator), window(window),
      tiles(p4est_connectivity_new_brick(window.end[0] - window.first[0],
                                         window.end[1] - window.first[1], 0, 0)),
      tree_numbers(tiles->num_trees) {
  trees = p4est_new_ext(communicator, tiles, 0, 0, 1, 0, nullptr, nullptr);
  for (std::size_t tree = 0; tree < tree_numbers.size(); ++tree) {
    const double *corner = corner_of(tiles, tree);
    tree_numbers[std::lround(corner[1] * (window.end[0] - window.first[0]) + corner[0])] = tree;
  }
  list_cells();
}

Forest::~Forest() {
  p4est_destroy(trees);
  p4est_connectivity_destroy(tiles);
}

void Forest::list_cells() {
  cells.clear();
  for_each_quadrant(trees, [&](const p4est_topidx_t tree, const p4est_quadrant_t &one) {
    const double *corner = corner_of(tiles, tree);
    const Point in_tiles = Point(corner[0], corner[1]) + Point(one.x, one.y) / P4EST_ROOT_LEN;
    cells.push_back({window.lower() + window.tile * in_tiles, window.tile / (1 << one.level),
                     one.level, key_in(tree, one)});
  });
  first_keys.clear();
  for (int rank = 0; rank < trees->mpisize; ++rank) {
    const p4est_quadrant_t &first = trees->global_first_position[rank];
    first_keys.push_back(key_in(first.p.which_tree, first));
  }
}

void Forest::adapt(const std::vector<int> &wanted_levels) {
  label(trees, wanted_levels);
  const auto are_too_fine = [](p4est_t *, p4est_topidx_t, p4est_quadrant_t **family) -> int {
    return std::all_of(family, family + 4,
                       [](const p4est_quadrant_t *one) { return one->p.user_int < one->level; });
  };
  const auto is_too_coarse = [](p4est_t *, p4est_topidx_t, p4est_quadrant_t *one) -> int {
    return one->p.user_int > one->level;
  };
  const auto leave_as_it_is = [](p4est_t *, p4est_topidx_t, p4est_quadrant_t *one) {
    one->p.user_int = 0;
  };
  p4est_coarsen(trees, /*recursive=*/0, are_too_fine, leave_as_it_is);
  p4est_refine(trees, /*recursive=*/0, is_too_coarse, nullptr);
  p4est_balance(trees, P4EST_CONNECT_FULL, nullptr);
  list_cells();
}

void Forest::partition(const std::vector<int> &weights, const std::size_t values_per_cell,
                       std::vector<double> &values) {
  // Neither p4est nor deal.II uses it.
  constexpr int tag = 2;
  if (trees->mpisize == 1)
    return;
  const std::vector<p4est_gloidx_t> before(trees->global_first_quadrant,
                                           trees->global_first_quadrant + trees->mpisize + 1);
  label(trees, weights);
  p4est_partition(trees, /*allow_for_coarsening=*/1,
                  [](p4est_t *, p4est_topidx_t, p4est_quadrant_t *one) { return one->p.user_int; });
  list_cells();
  std::vector<double> moved(cells.size() * values_per_cell);
  p4est_transfer_fixed(trees->global_first_quadrant, before.data(), communicator, tag, moved.data(),
                       values.data(), values_per_cell * sizeof(double));
  values.swap(moved);
}

std::uint64_t Forest::key_of(const Point &point) const {
  constexpr double in_tile = 1 << key_level;
  std::array<std::int64_t, 2> steps{};
  for (const unsigned int d : {0, 1})
    steps[d] =
        static_cast<std::int64_t>(std::clamp((point[d] / window.tile - window.first[d]) * in_tile,
                                             0., (window.end[d] - window.first[d]) * in_tile - 1));
  const auto within_tile = [](const std::int64_t count) {
    return static_cast<p4est_qcoord_t>(count % (1 << key_level)) * P4EST_QUADRANT_LEN(key_level);
  };
  p4est_quadrant_t corner{};
  corner.x = within_tile(steps[0]);
  corner.y = within_tile(steps[1]);
  const std::size_t tile =
      (steps[1] >> key_level) * (window.end[0] - window.first[0]) + (steps[0] >> key_level);
  return key_in(static_cast<p4est_topidx_t>(tree_numbers[tile]), corner);
}

unsigned int Forest::owner_of(const std::uint64_t key) const {
  return std::upper_bound(first_keys.begin(), first_keys.end(), key) - first_keys.begin() - 1;
}

std::size_t Forest::cell_of(const std::uint64_t key) const {
  return std::partition_point(cells.begin(), cells.end(),
                              [key](const Cell &cell) { return cell.key <= key; }) -
         cells.begin() - 1;
}

} // namespace spirula
