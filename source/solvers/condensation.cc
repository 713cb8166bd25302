#include <spirula/solvers/condensation.h>

#include <deal.II/base/mpi.h>

namespace spirula {

namespace {

std::unique_ptr<Preconditioner> make_preconditioner(const SolverSettings &settings) {
  using Kind = SolverSettings::Preconditioner;
  if (settings.preconditioner == Kind::mumps ||
      (settings.preconditioner == Kind::automatic && has_mumps()))
    return make_mumps();
  return make_schwarz(settings);
}

/// Copies some rows and columns of a square matrix.
void extract(const double *matrix, const std::size_t size, const std::vector<unsigned int> &rows,
             const std::vector<unsigned int> &columns, double *block) {
  for (const unsigned int row : rows)
    for (const unsigned int column : columns)
      *block++ = matrix[row * size + column];
}

} // namespace

Condensation::Condensation(const SolverSettings &settings)
    : on_edges(make_preconditioner(settings)) {}

std::array<double *, 3> Condensation::blocks_of(const unsigned int cell) {
  double *first = blocks.data() + cell * n_interior * (n_interior + 2 * n_edge);
  return {first, first + n_interior * n_interior, first + n_interior * (n_interior + n_edge)};
}

bool Condensation::eliminate_interior(const unsigned int cell, const CellMatrix &matrix,
                                      Matrix &complement) {
  const Skeleton &skeleton = unknowns->skeleton();
  const auto &interior = skeleton.interior_places, &edge = skeleton.edge_places;
  extract(matrix.of(cell), matrix.cell_size, edge, edge, &complement(0, 0));
  if (n_interior == 0)
    return true;
  const auto [inverse, to_edges, response] = blocks_of(cell);
  extract(matrix.of(cell), matrix.cell_size, interior, interior, inverse);
  extract(matrix.of(cell), matrix.cell_size, edge, interior, to_edges);
  extract(matrix.of(cell), matrix.cell_size, interior, edge, work.data());
  if (!invert_in_place(inverse, n_interior))
    return false;
  std::fill_n(response, n_interior * n_edge, 0.);
  add_product(1, inverse, work.data(), response, n_interior, n_interior, n_edge);
  add_product(-1, to_edges, response, &complement(0, 0), n_edge, n_interior, n_edge);
  return true;
}

bool Condensation::factorize(const CellMatrix &matrix) {
  const Skeleton &skeleton = matrix.unknowns.skeleton();
  if (unknowns == nullptr) {
    unknowns = &matrix.unknowns;
    n_interior = skeleton.interior_places.size();
    n_edge = skeleton.edge_places.size();
    blocks.resize(unknowns->n_cells() * n_interior * (n_interior + 2 * n_edge));
    work.resize(n_interior * n_edge);
    edge_matrix.emplace(skeleton.partitioner, skeleton.pattern);
  }
  bool regular = true;
  {
    const Timed timed(unknowns->context->timers, "condensation");
    edge_matrix->local = 0;
    Matrix complement(n_edge);
    for (unsigned int cell = 0; cell < unknowns->n_cells() && regular; ++cell) {
      regular = eliminate_interior(cell, matrix, complement) &&
                std::isfinite(complement.frobenius_norm());
      if (regular)
        skeleton.hanging_nodes.distribute_local_to_global(complement, skeleton.dofs(cell),
                                                          edge_matrix->local);
    }
  }
  return dealii::Utilities::MPI::min(regular ? 1 : 0, unknowns->communicator()) == 1 &&
         on_edges->factorize(*edge_matrix);
}

std::vector<Vector> Condensation::reduce(const dealii::ArrayView<Vector> &vectors) {
  const Skeleton &skeleton = unknowns->skeleton();
  const std::size_t n = vectors.size();
  std::vector<Vector> reduced(n, skeleton.make_vector());
  std::vector<double> sides(n_interior * n), solved(n_interior * n), on_edge(n_edge * n);
  for (unsigned int cell = 0; cell < unknowns->n_cells() && n_interior > 0; ++cell) {
    const auto interior = [&](const std::size_t entry) -> double & {
      return vectors[entry % n].local_element(
          unknowns->dofs(cell)[skeleton.interior_places[entry / n]]);
    };
    for (unsigned int entry = 0; entry < sides.size(); ++entry)
      sides[entry] = interior(entry);
    std::fill(solved.begin(), solved.end(), 0.);
    std::fill(on_edge.begin(), on_edge.end(), 0.);
    add_product(1, blocks_of(cell)[0], sides.data(), solved.data(), n_interior, n_interior, n);
    add_product(-1, blocks_of(cell)[1], solved.data(), on_edge.data(), n_edge, n_interior, n);
    for (unsigned int entry = 0; entry < solved.size(); ++entry)
      interior(entry) = solved[entry];
    for (std::size_t i = 0; i < n_edge; ++i)
      for (std::size_t k = 0; k < n; ++k)
        reduced[k].local_element(skeleton.dofs(cell)[i]) += on_edge[i * n + k];
  }
  for (std::size_t k = 0; k < n; ++k) {
    skeleton.finish(reduced[k]);
    for (unsigned int i = 0; i < skeleton.origins.size(); ++i)
      reduced[k].local_element(i) += vectors[k].local_element(skeleton.origins[i]);
  }
  return reduced;
}

void Condensation::recover(std::vector<Vector> &edge_solutions,
                           const dealii::ArrayView<Vector> &vectors) {
  const Skeleton &skeleton = unknowns->skeleton();
  const std::size_t n = vectors.size();
  for (std::size_t k = 0; k < n; ++k) {
    for (unsigned int i = 0; i < skeleton.origins.size(); ++i)
      vectors[k].local_element(skeleton.origins[i]) = edge_solutions[k].local_element(i);
    skeleton.make_continuous(edge_solutions[k]);
  }
  std::vector<double> on_edge(n_edge * n), changes(n_interior * n);
  for (unsigned int cell = 0; cell < unknowns->n_cells() && n_interior > 0; ++cell) {
    for (std::size_t i = 0; i < n_edge; ++i)
      for (std::size_t k = 0; k < n; ++k)
        on_edge[i * n + k] = std::as_const(edge_solutions[k]).local_element(skeleton.dofs(cell)[i]);
    std::fill(changes.begin(), changes.end(), 0.);
    add_product(-1, blocks_of(cell)[2], on_edge.data(), changes.data(), n_interior, n_edge, n);
    for (std::size_t i = 0; i < n_interior; ++i)
      for (std::size_t k = 0; k < n; ++k)
        vectors[k].local_element(unknowns->dofs(cell)[skeleton.interior_places[i]]) +=
            changes[i * n + k];
  }
}

void Condensation::solve(const dealii::ArrayView<Vector> &vectors) {
  for (Vector &vector : vectors)
    vector.zero_out_ghost_values();
  std::vector<Vector> reduced = reduce(vectors);
  on_edges->solve(reduced);
  recover(reduced, vectors);
}

} // namespace spirula
