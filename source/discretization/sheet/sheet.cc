#include "discretization/sheet/sheet.h"

#include <numeric>

namespace spirula {

namespace {

constexpr std::size_t in_cell = SquareElement::n_nodes;

unsigned int number_as_child(const Forest::Cell &child, const Forest::Cell &parent) {
  const Direction offset = (child.corner - parent.corner) / child.size;
  return std::lround(offset[0] + 2 * offset[1]);
}

} // namespace

Sheet::Sheet(MPI_Comm communicator, const Window &window, Criteria given, const Sampler &fields)
    : criteria(std::move(given)), cells(communicator, window) {
  // A front may come to light only once its neighbours are split.
  constexpr int spare_rounds = 2;
  for (int round = 0;; ++round) {
    std::vector<Point> points;
    for (const Forest::Cell &cell : cells.cells)
      for (unsigned int k = 0; k < in_cell; ++k)
        points.push_back(cell.corner + cell.size * element.node(k));
    const Matrix samples = fields(points);
    CellValues found(points.size() * n_rows());
    for (std::size_t k = 0; k < points.size(); ++k)
      for (std::size_t i = 0; i < n_rows(); ++i)
        found[(k / in_cell * n_rows() + i) * in_cell + k % in_cell] = samples(k, i);
    take_in(found);
    if (round == criteria.finest_level + spare_rounds)
      return;
    cells.adapt(wanted_levels(found));
    found.assign(cells.cells.size() * n_rows() * in_cell, 0.);
    share_out(found);
  }
}

void Sheet::take_in(const CellValues &cell_values) {
  numbering.emplace(cells);
  values = numbering->rows_from(cell_values, n_rows());
}

const double *Sheet::whole_row(const unsigned int number) const {
  double *row = values.from() + number * numbering->stride;
  numbering->spread(row, criteria.is_passive[number]);
  return row;
}

std::pair<double, double> Sheet::bounds_of(const unsigned int number) const {
  const double *row = values.from() + number * numbering->stride;
  double low = infinity, high = -infinity;
  for (std::size_t k = 0; k < numbering->n_free; ++k) {
    low = std::min(low, row[k]);
    high = std::max(high, row[k]);
  }
  return {mpi::min(low, cells.communicator), mpi::max(high, cells.communicator)};
}

Sheet::CellValues Sheet::cell_values() const {
  CellValues found(cells.cells.size() * n_rows() * in_cell);
  for (unsigned int i = 0; i < n_rows(); ++i) {
    const double *row = whole_row(i);
    for (std::size_t cell = 0; cell < cells.cells.size(); ++cell)
      numbering->read(cell, row, &found[(cell * n_rows() + i) * in_cell]);
  }
  return found;
}

std::vector<int> Sheet::wanted_levels(const CellValues &cell_values) const {
  // A cell of twice the size is so much rougher.
  constexpr double doubling = 1 << SquareElement::degree;
  std::vector<int> levels(cells.cells.size(), 0);
  std::vector<bool> has_front(levels.size(), false);
  for (std::size_t cell = 0; cell < levels.size(); ++cell)
    for (std::size_t i = 0; i < n_rows(); ++i) {
      if (criteria.roughness[i] == infinity)
        continue;
      const double excess =
          element.roughness(&cell_values[(cell * n_rows() + i) * in_cell]) / criteria.roughness[i];
      const int level = cells.cells[cell].level + (excess > 1 ? 1 : doubling * excess > 1 ? 0 : -1);
      const int finest = criteria.finest_level - (criteria.is_passive[i] ? 1 : 0);
      levels[cell] = std::max(levels[cell], std::min(level, finest));
      if (level > criteria.finest_level && !criteria.is_passive[i])
        has_front[cell] = true;
    }
  const std::vector<bool> is_near_front = numbering->with_neighbours(has_front);
  for (std::size_t cell = 0; cell < levels.size(); ++cell)
    levels[cell] = is_near_front[cell] ? criteria.finest_level : levels[cell];
  return levels;
}

Sheet::CellValues Sheet::transferred(const std::vector<Forest::Cell> &old_cells,
                                     const CellValues &old) const {
  const std::size_t block = n_rows() * in_cell;
  CellValues found(cells.cells.size() * block, 0.);
  std::size_t source = 0;
  for (std::size_t number = 0; number < cells.cells.size(); ++number) {
    const Forest::Cell &cell = cells.cells[number];
    while (source + 1 < old_cells.size() && old_cells[source + 1].key <= cell.key)
      ++source;
    const int change = cell.level - old_cells[source].level;
    if (change == 0)
      std::copy_n(&old[source * block], block, &found[number * block]);
    for (std::size_t i = 0; i < n_rows() && change != 0; ++i) {
      const double *from = &old[source * block + i * in_cell];
      double *to = &found[number * block + i * in_cell];
      std::array<double, 4 * in_cell> children;
      for (unsigned int child = 0; child < 4 && change < 0; ++child) {
        std::copy_n(from + child * block, in_cell, &children[child * in_cell]);
        element.merge(from + child * block, child, to);
      }
      if (change > 0)
        element.split(from, number_as_child(cell, old_cells[source]), to);
      if (criteria.is_passive[i])
        keep_within(change > 0 ? from : children.data(), change > 0 ? in_cell : children.size(), to,
                    in_cell);
    }
  }
  return found;
}

void Sheet::share_out(CellValues &cell_values) {
  // The smallest cells mostly take the shortest steps.
  constexpr int weight_of_finest = 3;
  std::vector<int> weights;
  weights.reserve(cells.cells.size());
  for (const Forest::Cell &cell : cells.cells)
    weights.push_back(cell.level == criteria.finest_level ? weight_of_finest : 1);
  cells.partition(weights, n_rows() * in_cell, cell_values);
}

void Sheet::remesh() {
  if (criteria.finest_level == 0)
    return;
  const CellValues old = cell_values();
  const std::vector<Forest::Cell> old_cells = cells.cells;
  cells.adapt(wanted_levels(old));
  CellValues found = transferred(old_cells, old);
  share_out(found);
  take_in(found);
}

Matrix Sheet::ask_owners(const std::vector<Point> &points, const std::size_t count,
                         const Answer &answer) const {
  Parcels questions(mpi::n_mpi_processes(cells.communicator));
  std::vector<unsigned int> owners;
  for (const Point &point : points) {
    owners.push_back(cells.owner_of(cells.key_of(point)));
    questions[owners.back()].insert(questions[owners.back()].end(), {point[0], point[1]});
  }
  Parcels replies = exchanged(questions, cells.communicator);
  for (std::vector<double> &parcel : replies) {
    std::vector<double> answers(parcel.size() / 2 * count);
    for (std::size_t k = 0; 2 * k < parcel.size(); ++k) {
      const Point point(parcel[2 * k], parcel[2 * k + 1]);
      const std::size_t cell = cells.cell_of(cells.key_of(point));
      const Direction unit = (point - cells.cells[cell].corner) / cells.cells[cell].size;
      answer(cell, {std::clamp(unit[0], 0., 1.), std::clamp(unit[1], 0., 1.)}, &answers[k * count]);
    }
    parcel.swap(answers);
  }
  replies = exchanged(replies, cells.communicator);
  Matrix found(points.size(), count);
  std::vector<std::size_t> n_read(replies.size(), 0);
  for (std::size_t k = 0; k < points.size(); ++k)
    std::copy_n(&replies[owners[k]][count * n_read[owners[k]]++], count, &found(k, 0));
  return found;
}

Matrix Sheet::sample(const std::vector<Point> &points,
                     const std::vector<unsigned int> &chosen) const {
  std::vector<const double *> rows(chosen.size());
  std::transform(chosen.begin(), chosen.end(), rows.begin(),
                 [this](const unsigned int i) { return whole_row(i); });
  return ask_owners(points, chosen.size(),
                    [&](const std::size_t cell, const Point &unit, double *answer) {
                      const SquareElement::Line in_x = element.shapes_at(unit[0]),
                                                in_y = element.shapes_at(unit[1]);
                      std::array<double, in_cell> nodal;
                      for (std::size_t k = 0; k < chosen.size(); ++k) {
                        numbering->read(cell, rows[k], nodal.data());
                        answer[k] = SquareElement::value(nodal.data(), in_x, in_y);
                        if (criteria.is_passive[chosen[k]])
                          keep_within(nodal.data(), in_cell, &answer[k], 1);
                      }
                    });
}

Sampler Sheet::sampler() const {
  std::vector<unsigned int> all(n_rows());
  std::iota(all.begin(), all.end(), 0);
  return [this, all](const std::vector<Point> &points) { return sample(points, all); };
}

Matrix Sheet::cell_sizes(const std::vector<Point> &points) const {
  return ask_owners(points, 1, [this](const std::size_t cell, const Point &, double *answer) {
    *answer = cells.cells[cell].size;
  });
}

} // namespace spirula
