#include "waves/trains/bloch.h"

#include "base/interruption.h"
#include "discretization/frozen/weak_form.h"
#include "waves/trains/ring.h"

#include <numeric>

namespace spirula {

namespace {

double wavelength_of(const Wave &train) {
  return train.scalars.shape[0] * train.geometry().reach();
}

std::shared_ptr<const Space> with_doubled_species(const Space &ring) {
  std::vector<double> ends;
  for (unsigned int cell = 0; cell < ring.n_cells(); ++cell)
    ends.push_back(ring.nodes(cell)[0][0]);
  ends.push_back(ends[0] + ring.geometry->reach());
  return make_ring_space(ring.context, ends, ring.element.degree, 2 * ring.n_species);
}

/// Those of 2 D ∂ and of D.
std::array<CellMatrix, 2> diffusion_matrices(const Wave &train) {
  const Space &space = *train.space;
  const Matrix diffusion = train.diffusion(), &table = space.element.table;
  const std::size_t n_nodes = space.element.n_nodes(), n_points = space.element.n_points();
  std::array matrices{CellMatrix(space), CellMatrix(space)};
  const std::size_t size = matrices[0].cell_size;
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell)
    for (std::size_t entry = 0; entry < size * size; ++entry)
      for (std::size_t q = 0; q < n_points; ++q) {
        const std::size_t row = entry / size, column = entry % size;
        const QuadraturePoint &point = space.quadrature(cell)[q];
        const double tested =
            diffusion(row / n_nodes, column / n_nodes) * point.weight * table(q, row % n_nodes);
        matrices[0].of(cell)[entry] +=
            2 * tested * point.to_unit[0][0] * table(n_points + q, column % n_nodes);
        matrices[1].of(cell)[entry] += tested * train.scalars.shape[0] * table(q, column % n_nodes);
      }
  return matrices;
}

std::vector<CellMatrix> matrices_of(const Wave &train) {
  const Space &space = *train.space;
  const WeakForm form(train, space.element.degree);
  const auto [first_order, second_order] = diffusion_matrices(train);
  std::vector matrices{CellMatrix(*form.jacobian(train.fields, train.scalars)),
                       CellMatrix(*form.jacobian(train.fields, train.scalars, {0, 0, 1})),
                       first_order, second_order};
  const std::vector<double> &range = train.scales().range;
  const std::size_t n_nodes = space.element.n_nodes(), size = first_order.cell_size;
  for (CellMatrix &matrix : matrices)
    for (unsigned int cell = 0; cell < space.n_cells(); ++cell)
      for (std::size_t entry = 0; entry < size * size; ++entry)
        matrix.of(cell)[entry] *= range[entry % size / n_nodes] / range[entry / size / n_nodes];
  return matrices;
}

Complex inner(const std::vector<Complex> &a, const std::vector<Complex> &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), Complex(), std::plus<>(),
                            [](const Complex &x, const Complex &y) { return std::conj(x) * y; });
}

void divide(std::vector<Complex> &vector, const Complex divisor) {
  for (Complex &entry : vector)
    entry *= 1. / divisor;
}

} // namespace

BlochProblem::BlochProblem(const Wave &train)
    : speed(train.frame().velocity[0]), wavenumber(2 * pi / wavelength_of(train)),
      frequency(speed * wavenumber), space(train.space), matrices(matrices_of(train)),
      doubled(with_doubled_species(*space)), shifted(*doubled),
      inverse(*doubled, doubled->all_species(), {}) {}

BlochProblem::Column BlochProblem::noise(const std::size_t size) const {
  const std::vector<double> numbers = random_numbers(size, 0);
  return {numbers.begin(), numbers.end()};
}

BlochProblem::Column BlochProblem::product(const Combination &factors, const Column &x) const {
  const std::size_t size = matrices[0].cell_size;
  Column result(x.size()), in_cell(size);
  for (unsigned int cell = 0; cell < space->n_cells(); ++cell) {
    const CellUnknowns::Indices &dofs = space->dofs(cell);
    std::transform(dofs.begin(), dofs.end(), in_cell.begin(),
                   [&](const auto dof) { return x[dof]; });
    for (std::size_t k = 0; k < factors.size(); ++k)
      for (std::size_t row = 0; row < size && factors[k] != 0.; ++row)
        result[dofs[row]] +=
            factors[k] * std::inner_product(in_cell.begin(), in_cell.end(),
                                            matrices[k].of(cell) + row * size, Complex());
  }
  return result;
}

bool BlochProblem::factorize(const Complex lambda, const Wavenumbers &at) {
  if (mpi::n_mpi_processes(space->context->communicator) == 1)
    stop_if_requested(MPI_COMM_SELF);
  const Combination factors{1, lambda, at.along, at.along * at.along - at.across_squared};
  const std::size_t size = matrices[0].cell_size, n_nodes = space->element.n_nodes();
  // A species' real part is followed by its imaginary part.
  std::vector<std::size_t> places(size);
  for (std::size_t k = 0; k < size; ++k)
    places[k] = k + k / n_nodes * n_nodes;
  for (unsigned int cell = 0; cell < space->n_cells(); ++cell)
    for (std::size_t row = 0; row < size; ++row)
      for (std::size_t column = 0; column < size; ++column) {
        Complex entry = 0;
        for (std::size_t k = 0; k < factors.size(); ++k)
          entry += factors[k] * matrices[k].of(cell)[row * size + column];
        double *upper = shifted.of(cell) + 2 * size * places[row] + places[column];
        double *lower = upper + 2 * size * n_nodes;
        upper[0] = lower[n_nodes] = entry.real();
        upper[n_nodes] = -entry.imag();
        lower[0] = entry.imag();
      }
  return inverse.factorize(shifted);
}

BlochProblem::Column BlochProblem::solve(const Column &right_side) {
  Vector parts = doubled->make_vector();
  std::copy_n(reinterpret_cast<const double *>(right_side.data()), parts.size(), parts.begin());
  inverse.solve({&parts, 1});
  Column solution(right_side.size());
  std::copy(parts.begin(), parts.end(), reinterpret_cast<double *>(solution.data()));
  return solution;
}

/// By inverse iteration. The same iteration on the change of the operator leaves only its part
/// along the mode, which is the slope.
std::optional<BlochProblem::Root> BlochProblem::root_near(Complex guess, const Wavenumbers &at,
                                                          const Wavenumbers &direction) {
  constexpr unsigned int most_shifts = 4, most_iterations = 10;
  constexpr double tolerance = 1e-9;
  const Combination by_lambda{0, -1, 0, 0};
  Column mode = noise(space->n_unknowns());
  for (unsigned int round = 0; round < most_shifts; ++round) {
    // An exact guess would make the matrix singular.
    const Complex shift = guess + 1e-6 * frequency;
    if (!factorize(shift, at))
      return std::nullopt;
    for (unsigned int iteration = 1; iteration <= most_iterations; ++iteration) {
      divide(mode, std::sqrt(inner(mode, mode)));
      Column next = solve(product(by_lambda, mode));
      const Complex theta = inner(mode, next);
      divide(next, theta);
      std::transform(next.begin(), next.end(), mode.begin(), mode.begin(), std::minus<>());
      const double change = std::sqrt(inner(mode, mode).real());
      mode = next;
      guess = shift + 1. / theta;
      if (!(change < tolerance))
        continue;
      Column slope = product(
          {0, 0, direction.along, 2. * at.along * direction.along - direction.across_squared},
          mode);
      for (unsigned int k = 0; k <= iteration + 2 * round; ++k) {
        slope = solve(k == 0 ? slope : product(by_lambda, slope));
        divide(slope, theta);
      }
      return Root{guess, at.along, inner(mode, slope) / inner(mode, mode),
                  std::make_shared<Column>(mode)};
    }
  }
  return std::nullopt;
}

double BlochProblem::part_along(const Root &root, Column mode) {
  // Each pass leaves a millionth of the other parts.
  constexpr unsigned int n_passes = 3;
  const double offset = 1e-6 * frequency;
  if (!factorize(root.lambda + offset, {root.nu}))
    return 1;
  for (unsigned int pass = 0; pass < n_passes; ++pass)
    mode = solve(product({0, offset, 0, 0}, mode));
  return std::abs(inner(*root.mode, mode) / inner(*root.mode, *root.mode));
}

bool BlochProblem::are_coupled(const Root &a, const Root &b) {
  // The trace of the product of their projectors. Between blocks it is the square of the mesh's
  // error.
  constexpr double least_coupling = 1e-12;
  return part_along(a, *b.mode) * part_along(b, *a.mode) > least_coupling;
}

std::vector<Complex> BlochProblem::temporal_roots(const Complex nu, const std::size_t size,
                                                  const double tolerance) {
  // In the train's own frame, where the eigenvalue is λ + cν, the least damped have low
  // frequencies.
  const Complex shift = frequency - speed * Complex(0, nu.imag());
  if (!factorize(shift, {nu}))
    return {};
  Arnoldi<Complex> krylov(
      [&](const Column &x) {
        return solve(product({0, -1, 0, 0}, x));
      },
      noise(space->n_unknowns()), MPI_COMM_SELF);
  krylov.extend_to(size);
  std::vector<Complex> roots;
  for (const auto &pair : krylov.ritz_pairs())
    if (pair.residual < tolerance)
      roots.push_back(shift + 1. / pair.value);
  std::sort(roots.begin(), roots.end(),
            [](const Complex &a, const Complex &b) { return a.real() > b.real(); });
  return roots;
}

/// With ν = centre + κt, the operator is quadratic in t. On the pairs (V, tV) that is a linear
/// problem.
std::vector<Complex> BlochProblem::spatial_roots(const Complex lambda, const Complex centre,
                                                 const Root *guide) {
  constexpr std::size_t size = 48;
  constexpr double tolerance = 1e-4;
  if (!factorize(lambda, {centre}))
    return {};
  const auto n = static_cast<std::ptrdiff_t>(space->n_unknowns());
  const auto inverse_of_t = [&](const Column &pair) {
    const Column first(pair.begin(), pair.begin() + n);
    Column sum = product({0, 0, -wavenumber, -2 * wavenumber * centre}, first);
    const Column second =
        product({0, 0, 0, -wavenumber * wavenumber}, {pair.begin() + n, pair.end()});
    std::transform(sum.begin(), sum.end(), second.begin(), sum.begin(), std::plus<>());
    Column result = solve(sum);
    result.insert(result.end(), first.begin(), first.end());
    return result;
  };
  Column start = guide != nullptr ? *guide->mode : noise(2 * n);
  start.resize(2 * n);
  Arnoldi<Complex> krylov(inverse_of_t, inverse_of_t(inverse_of_t(start)), MPI_COMM_SELF);
  krylov.extend_to(size);
  std::vector<Complex> roots;
  for (const auto &pair : krylov.ritz_pairs())
    if (pair.residual < tolerance)
      roots.push_back(centre + wavenumber / pair.value);
  return roots;
}

} // namespace spirula
