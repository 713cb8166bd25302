#include <spirula/base/errors.h>
#include <spirula/solvers/shift_invert.h>

namespace spirula {

namespace {

dealii::IndexSet doubled_set(const dealii::IndexSet &indices) {
  dealii::IndexSet result(2 * indices.size());
  for (auto interval = indices.begin_intervals(); interval != indices.end_intervals(); ++interval)
    result.add_range(2 * *interval->begin(), 2 * interval->last() + 2);
  return result;
}

/// Unknown k becomes 2k and 2k + 1. A cell lists all real parts first.
CellUnknowns doubled_unknowns(const CellUnknowns &single) {
  CellUnknowns result;
  result.context = single.context;
  result.n_species = 2 * single.n_species;
  result.is_shared = single.is_shared;
  result.partitioner = std::make_shared<Partitioner>(
      doubled_set(single.partitioner->locally_owned_range()),
      doubled_set(single.partitioner->ghost_indices()), single.communicator());
  result.cell_dofs.resize(single.n_cells());
  for (unsigned int part = 0; part < 2; ++part) {
    result.is_interior.insert(result.is_interior.end(), single.is_interior.begin(),
                              single.is_interior.end());
    for (unsigned int cell = 0; cell < single.n_cells(); ++cell)
      for (const unsigned int dof : single.dofs(cell))
        result.cell_dofs[cell].push_back(2 * dof + part);
    for (const auto &line : single.hanging_nodes.get_lines()) {
      result.hanging_nodes.add_line(2 * line.index + part);
      for (const auto &[master, weight] : line.entries)
        result.hanging_nodes.add_entry(2 * line.index + part, 2 * master + part, weight);
    }
  }
  result.hanging_nodes.close();
  return result;
}

std::shared_ptr<CellOperator> shifted_matrix(const CellMatrix &matrix, const CellMatrix &mass,
                                             const Complex shift, const CellUnknowns &doubled) {
  const auto shifted = std::make_shared<CellMatrix>(doubled);
  for (unsigned int i = 0; i < doubled.n_species; ++i)
    shifted->species_sizes[i] = matrix.species_sizes[i % matrix.unknowns.n_species];
  const std::size_t n = matrix.cell_size;
  for (unsigned int cell = 0; cell < doubled.n_cells(); ++cell)
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < n; ++j) {
        const Complex entry = matrix.of(cell)[i * n + j] - shift * mass.of(cell)[i * n + j];
        double *upper = shifted->of(cell) + 2 * n * i + j, *lower = upper + 2 * n * n;
        upper[0] = lower[n] = entry.real();
        upper[n] = -entry.imag();
        lower[0] = entry.imag();
      }
  return shifted;
}

BorderedVector weights_for(const CellOperator &matrix) {
  std::vector<double> factors;
  for (const double size : matrix.species_sizes)
    factors.push_back(1 / size);
  BorderedVector weights;
  weights.field = matrix.unknowns.by_species(factors);
  return weights;
}

} // namespace

Complex bilinear(const ComplexVector &a, const ComplexVector &b) {
  return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

ComplexVector scaled(const ComplexVector &vector, const Complex factor) {
  ComplexVector result = vector;
  result.real.sadd(factor.real(), -factor.imag(), vector.imaginary);
  result.imaginary.sadd(factor.real(), factor.imag(), vector.real);
  return result;
}

ComplexVector product(const CellMatrix &matrix, const ComplexVector &vector) {
  ComplexVector result = vector;
  matrix.vmult(result.real, vector.real);
  matrix.vmult(result.imaginary, vector.imaginary);
  return result;
}

ShiftInvert::ShiftInvert(const CellMatrix &matrix, const CellMatrix &mass, const Complex shift,
                         const SolverSettings &settings)
    : mass(mass), doubled(doubled_unknowns(matrix.unknowns)),
      shifted(shifted_matrix(matrix, mass, shift, doubled), 0),
      solver(settings, weights_for(*shifted.block)) {}

ComplexVector ShiftInvert::operator()(const ComplexVector &vector) {
  ComplexVector result = product(mass, vector);
  BorderedVector right_side(doubled.partitioner, 0), solution;
  const unsigned int size = result.real.locally_owned_size();
  for (unsigned int k = 0; k < size; ++k) {
    right_side.field.local_element(2 * k) = result.real.local_element(k);
    right_side.field.local_element(2 * k + 1) = result.imaginary.local_element(k);
  }
  if (!solver.solve_again(shifted, right_side, solution, 1e-8))
    throw NoResult("A shifted system of the stability analysis could not be solved. Try another "
                   "Solver/Preconditioner.");
  for (unsigned int k = 0; k < size; ++k) {
    result.real.local_element(k) = solution.field.local_element(2 * k);
    result.imaginary.local_element(k) = solution.field.local_element(2 * k + 1);
  }
  return result;
}

} // namespace spirula
