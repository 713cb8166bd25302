#include "numerics/linear/condensation.h"

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

using Kind = SolverSettings::Preconditioner;
using Link = Dissection::Link;
using Patch = Dissection::Patch;

std::unique_ptr<Preconditioner> make_preconditioner(const SolverSettings &settings) {
  if (settings.preconditioner == Kind::mumps ||
      (settings.preconditioner == Kind::automatic && has_mumps()))
    return make_mumps();
  return make_schwarz(settings);
}

void add_to_whole(const Patch &part, const Block &complement, const Block &whole) {
  if (const bool is_cell = part.parts[0] < 0; is_cell) {
    for (const Link &row : part.links)
      for (const Link &column : part.links)
        whole[row.to][column.to] += row.weight * column.weight * complement[row.from][column.from];
    return;
  }
  // A union has no hanging nodes, and most of its links follow each other.
  std::vector<std::pair<unsigned int, unsigned int>> runs;
  for (const Link &link : part.links)
    if (!runs.empty() && runs.back().first + runs.back().second == link.to)
      ++runs.back().second;
    else
      runs.emplace_back(link.to, 1);
  for (const Link &row : part.links) {
    const double *__restrict source = complement[row.from];
    for (const auto &[first, length] : runs) {
      double *__restrict target = whole[row.to] + first;
      for (std::size_t k = 0; k < length; ++k)
        target[k] += source[k];
      source += length;
    }
  }
}

/// A becomes U⁻¹ A U.
void measure_in(const std::vector<double> &units, double *entries) {
  for (const double row_unit : units)
    entries = std::transform(units.begin(), units.end(), entries, entries,
                             [factor = 1 / row_unit](const double unit, const double entry) {
                               return factor * unit * entry;
                             });
}

void scale_diagonal(const double factor, const std::size_t size, double *entries) {
  for (std::size_t k = 0; k < size; ++k)
    entries[k * (size + 1)] *= factor;
}

/// A row for each unknown, and a column for each vector.
void gather(const std::vector<double *> &vectors, const unsigned int *unknowns,
            const Block &block) {
  for (std::size_t column = 0; column < block.columns; ++column)
    for (std::size_t row = 0; row < block.rows; ++row)
      block[row][column] = vectors[column][unknowns[row]];
}

void scatter(const Block &block, const unsigned int *unknowns,
             const std::vector<double *> &vectors) {
  for (std::size_t column = 0; column < block.columns; ++column)
    for (std::size_t row = 0; row < block.rows; ++row)
      vectors[column][unknowns[row]] = block[row][column];
}

} // namespace

Condensation::Condensation(const CellUnknowns &unknowns, SpeciesList species,
                           const SolverSettings &settings)
    : unknowns(unknowns), species(std::move(species)),
      dissection(unknowns.dissection(this->species, settings.preconditioner == Kind::automatic)),
      first_factor{0} {
  for (const Patch &patch : dissection.patches)
    first_factor.push_back(first_factor.back() +
                           patch.n_eliminated * (patch.n_eliminated + 2 * patch.n_remaining()));
  // Each entry is written before it is read, and zeros would take a pass over them all.
  factors.reset(new double[first_factor.back()]); // NOLINT(modernize-make-unique)
  if (dissection.remainder.partitioner) {
    on_remainder = make_preconditioner(settings);
    remainder.emplace(dissection.remainder.partitioner, dissection.pattern);
  }
}

std::array<Block, 3> Condensation::factors_of(const std::size_t patch) const {
  const std::size_t k = dissection.patches[patch].n_eliminated;
  const std::size_t e = dissection.patches[patch].n_remaining();
  double *first = factors.get() + first_factor[patch];
  return {{{first, k, k}, {first + k * k, e, k}, {first + k * (k + e), k, e}}};
}

bool Condensation::eliminate(const std::size_t patch, const Block &matrix) {
  const auto [inverse, coupling, response] = factors_of(patch);
  const std::size_t k = inverse.rows, e = coupling.rows;
  if (k == 0)
    return true;
  copy(matrix.part(0, 0, k, k), inverse);
  copy(matrix.part(k, 0, e, k), coupling);
  if (!invert_in_place(inverse))
    return false;
  set_to_product(inverse, matrix.part(0, k, k, e), response);
  subtract_product(coupling, response, matrix.part(k, k, e, e));
  return true;
}

void Condensation::add_to_remainder(const Patch &patch, const Block &complement) {
  for (const Link &row : patch.links)
    for (const Link &column : patch.links)
      remainder->local(row.to, column.to) +=
          row.weight * column.weight * complement[row.from][column.from];
}

bool Condensation::ascend_from(const std::size_t patch, double *entries) {
  const Patch &part = dissection.patches[patch];
  const Block matrix(entries, part.unknowns.size(), part.unknowns.size());
  if (!eliminate(patch, matrix))
    return false;
  const Block complement =
      matrix.part(part.n_eliminated, part.n_eliminated, part.n_remaining(), part.n_remaining());
  if (part.whole < 0) {
    add_to_remainder(part, complement);
    return true;
  }
  const std::size_t size = dissection.patches[part.whole].unknowns.size();
  std::vector<double> &whole = pending[part.whole];
  const bool is_second = !whole.empty();
  whole.resize(size * size);
  add_to_whole(part, complement, {whole.data(), size, size});
  pending[patch] = std::vector<double>();
  return !is_second || ascend_from(part.whole, whole.data());
}

std::vector<double> Condensation::choose_units(const CellOperator &matrix) {
  // Sizes within a factor of 16 need no change of units, which saves a pass over each cell.
  constexpr double step = 256;
  const std::vector<double> &sizes = matrix.species_sizes;
  const std::size_t n_nodes = dissection.cell_order.size() / species.size();
  std::vector<double> by_species(unknowns.n_species, 1.), in_cell(dissection.cell_order.size());
  for (std::size_t k = 0; k < species.size(); ++k) {
    const double unit = std::pow(
        step, std::round(std::log(sizes[species[k]] / sizes[species[0]]) / std::log(step)));
    by_species[species[k]] = unit;
    for (std::size_t node = 0; node < n_nodes; ++node)
      in_cell[dissection.cell_order[k * n_nodes + node]] = unit;
  }
  units.reset();
  if (by_species == std::vector<double>(unknowns.n_species, 1.))
    return {};
  units = unknowns.by_species(by_species);
  return in_cell;
}

bool Condensation::factorize(const CellOperator &matrix) {
  const Timed timed(unknowns.context->timers, "condensation");
  if (remainder)
    remainder->local = 0;
  pending.assign(dissection.patches.size(), {});
  const std::vector<double> cell_units = choose_units(matrix);
  bool is_regular = true;
  matrix.for_each_cell(
      species, dissection.cell_order, [&](const unsigned int cell, double *entries) {
        measure_in(cell_units, entries);
        scale_diagonal(1 + matrix.diagonal_shift, dissection.cell_order.size(), entries);
        is_regular = is_regular && ascend_from(cell, entries);
      });
  pending.clear();
  if (remainder)
    is_regular =
        is_regular && std::all_of(remainder->local.begin(), remainder->local.end(),
                                  [](const auto &entry) { return std::isfinite(entry.value()); });
  const Timed sparse(unknowns.context->timers, "factorization");
  return on_all_ranks(is_regular, unknowns.communicator()) &&
         (!remainder || on_remainder->factorize(*remainder));
}

/// x_I = A_II⁻¹ b_I for now, and b_E -= A_EI x_I.
void Condensation::reduce(const std::size_t patch, const std::vector<double *> &vectors) {
  const auto [inverse, coupling, response] = factors_of(patch);
  const std::size_t k = inverse.rows, e = coupling.rows, n = vectors.size();
  const unsigned int *indices = dissection.patches[patch].unknowns.data();
  work.resize(std::max(work.size(), (2 * k + e) * n));
  const Block all(work.data(), 2 * k + e, n), solved = all.part(0, 0, k, n);
  gather(vectors, indices, all.part(k, 0, k + e, n));
  set_to_product(inverse, all.part(k, 0, k, n), solved);
  subtract_product(coupling, solved, all.part(2 * k, 0, e, n));
  scatter(solved, indices, vectors);
  scatter(all.part(2 * k, 0, e, n), indices + k, vectors);
}

/// x_I -= A_II⁻¹ A_IE x_E
void Condensation::recover(const std::size_t patch, const std::vector<double *> &vectors) {
  const Block response = factors_of(patch)[2];
  const std::size_t k = response.rows, e = response.columns, n = vectors.size();
  const unsigned int *indices = dissection.patches[patch].unknowns.data();
  const Block all(work.data(), k + e, n), solved = all.part(0, 0, k, n);
  gather(vectors, indices, all);
  subtract_product(response, all.part(k, 0, e, n), solved);
  scatter(solved, indices, vectors);
}

void Condensation::solve_remainder(const std::vector<double *> &vectors) {
  const std::vector<unsigned int> &origins = dissection.remainder.origins;
  std::vector<Vector> reduced(vectors.size(), Vector(dissection.remainder.partitioner));
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    gather({vectors[k]}, origins.data(), {reduced[k].begin(), origins.size(), 1});
    reduced[k].compress(dealii::VectorOperation::add);
  }
  on_remainder->solve(reduced);
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    reduced[k].update_ghost_values();
    scatter({reduced[k].begin(), origins.size(), 1}, origins.data(), {vectors[k]});
  }
}

void Condensation::solve(const dealii::ArrayView<Vector> &vectors) {
  const Timed timed(unknowns.context->timers, "substitution");
  std::vector<double *> all;
  for (Vector &vector : vectors) {
    if (units)
      std::transform(vector.begin(), vector.end(), units->begin(), vector.begin(),
                     std::divides<>());
    all.push_back(vector.begin());
  }
  const auto for_each_hanging = [&](const auto &action) {
    for (double *x : all)
      for (const Link &link : dissection.hanging)
        action(x[link.from], x[link.to], link.weight);
  };
  const auto clear = [](double &node, double /*master*/, double /*weight*/) { node = 0; };
  const std::size_t n_cells = unknowns.n_cells(), n_patches = dissection.patches.size();

  for (std::size_t patch = 0; patch < n_cells; ++patch)
    reduce(patch, all);
  for_each_hanging([](double node, double &master, double weight) { master += weight * node; });
  for_each_hanging(clear);
  for (std::size_t patch = n_cells; patch < n_patches; ++patch)
    reduce(patch, all);
  if (remainder)
    solve_remainder(all);
  for (std::size_t patch = n_patches; patch-- > n_cells;)
    recover(patch, all);
  for_each_hanging([](double &node, double master, double weight) { node += weight * master; });
  for (std::size_t patch = n_cells; patch-- > 0;)
    recover(patch, all);
  for_each_hanging(clear);
  for (Vector &vector : vectors) {
    vector.zero_out_ghost_values();
    if (units)
      vector.scale(*units);
  }
}

} // namespace spirula
