#include "numerics/linear/arnoldi.h"

#include "numerics/linear/dense_eigenpairs.h"

#include <deal.II/base/mpi.h>
#include <deal.II/lac/lapack_templates.h>

#include <numeric>
#include <random>

namespace spirula {

namespace {

using LapackSize = dealii::types::blas_int;

constexpr std::size_t columns_in_block = 32;

/// y += factor A x, or the same with the adjoint of A if `form` is "C".
template <typename Number>
void add_product(const char *form, const std::vector<Number> &columns, const std::size_t length,
                 const Number factor, const Number *x, Number *y) {
  if (length == 0)
    return;
  const auto m = static_cast<LapackSize>(length),
             n = static_cast<LapackSize>(columns.size() / length);
  const LapackSize step = 1;
  const Number one = 1;
  dealii::gemv(form, &m, &n, &factor, columns.data(), &m, x, &step, &one, y, &step);
}

} // namespace

std::vector<double> random_numbers(const std::size_t count, const unsigned int seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::vector<double> numbers(count);
  std::generate(numbers.begin(), numbers.end(), [&] { return uniform(random); });
  return numbers;
}

template <typename Number>
Arnoldi<Number>::Arnoldi(Map map, Column start, MPI_Comm communicator)
    : map(std::move(map)), communicator(communicator), length(start.size()),
      norm_of_start(norm_of(start)) {
  append(start, norm_of_start);
}

template <typename Number>
double Arnoldi<Number>::norm_of(const Column &column) const {
  double sum = 0;
  for (const Number &entry : column)
    sum += std::norm(entry);
  return std::sqrt(mpi::sum(sum, communicator));
}

template <typename Number>
void Arnoldi<Number>::append(const Column &column, const double norm) {
  if (size() % columns_in_block == 0)
    blocks.emplace_back().reserve(columns_in_block * length);
  const double factor = norm > 0 ? 1 / norm : 0;
  for (const Number &entry : column)
    blocks.back().push_back(factor * entry);
}

template <typename Number>
void Arnoldi<Number>::project_out(Column &column, const std::size_t first,
                                  Column &projections) const {
  Column parts(projections.size());
  for (std::size_t k = first; k < blocks.size(); ++k)
    add_product<Number>("C", blocks[k], length, 1, column.data(), &parts[k * columns_in_block]);
  MPI_Allreduce(MPI_IN_PLACE, parts.data(),
                static_cast<int>(parts.size() * sizeof(Number) / sizeof(double)), MPI_DOUBLE,
                MPI_SUM, communicator);
  for (std::size_t k = first; k < blocks.size(); ++k)
    add_product<Number>("N", blocks[k], length, -1, &parts[k * columns_in_block], column.data());
  std::transform(parts.begin(), parts.end(), projections.begin(), projections.begin(),
                 std::plus<>());
}

template <typename Number>
void Arnoldi<Number>::extend_to(const std::size_t wanted) {
  // A pass that leaves less of a vector than this has left rounding errors too, and is repeated.
  constexpr double safe_share = 0.7, invariant_share = 1e-14;
  while (size() < wanted && !is_exhausted()) {
    Column column = map(Column(blocks.back().end() - length, blocks.back().end()));
    Column projections(size() + 1);
    const double whole = norm_of(column);
    // Most of it lies along the latest columns, so one pass over them all is then often enough.
    project_out(column, blocks.size() - 1, projections);
    double norm = norm_of(column), before = 0;
    do {
      project_out(column, 0, projections);
      before = std::exchange(norm, norm_of(column));
    } while (norm < safe_share * before && norm > invariant_share * whole);
    norm = norm > invariant_share * whole ? norm : 0;
    projections.push_back(norm);
    hessenberg.push_back(projections);
    append(column, norm);
  }
}

template <typename Number>
std::vector<typename Arnoldi<Number>::RitzPair> Arnoldi<Number>::ritz_pairs() const {
  const std::size_t n = size();
  Column matrix(n * n);
  for (std::size_t k = 0; k < n; ++k)
    std::copy_n(hessenberg[k].begin(), std::min(k + 2, n), &matrix[k * n]);
  std::vector<RitzPair> pairs;
  if (std::all_of(matrix.begin(), matrix.end(), [](auto x) { return std::isfinite(std::abs(x)); }))
    for (auto &[value, vector] : dense_eigenpairs(matrix, n))
      if (value != 0.)
        pairs.push_back(
            {value, std::abs(hessenberg.back().back() * vector.back() / value), std::move(vector)});
  return pairs;
}

/// The basis is p_k(T) start, for polynomials p_k. A left eigenvector of the norm 1 has the
/// components p_k(value) × share along it, and their squares add up to 1 at the most.
template <typename Number>
bool Arnoldi<Number>::rules_out(const Complex value, const double share) const {
  std::vector<Complex> polynomials{1};
  double squares = 1;
  for (const Column &column : hessenberg) {
    const Complex next =
        value * polynomials.back() -
        std::inner_product(polynomials.begin(), polynomials.end(), column.begin(), Complex());
    polynomials.push_back(next / std::abs(column.back()));
    squares += std::norm(polynomials.back());
    if (squares * share * share > 1)
      return true;
  }
  return false;
}

/// Back substitution from a last coefficient of 1 meets all rows of (value - H) y = e_1 |start| but
/// the first, which then gives the scale.
template <typename Number>
std::pair<typename Arnoldi<Number>::Coefficients, double>
Arnoldi<Number>::resolved_start(const Complex value) const {
  Coefficients y(size());
  const auto rest_of_row = [&](const std::size_t row) {
    Complex sum = value * y[row];
    for (std::size_t k = row; k < size(); ++k)
      sum -= hessenberg[k][row] * y[k];
    return sum;
  };
  y.back() = 1;
  for (std::size_t row = size() - 1; row > 0; --row)
    y[row - 1] = rest_of_row(row) / hessenberg[row - 1][row];
  const Complex first_row = rest_of_row(0);
  for (Complex &coefficient : y)
    coefficient *= norm_of_start / first_row;
  return {y, std::abs(hessenberg.back().back() / first_row)};
}

template <typename Number>
std::vector<Complex> Arnoldi<Number>::combination(const Coefficients &coefficients) const {
  std::vector<Complex> sum(length);
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    const Number *column = blocks[k / columns_in_block].data() + k % columns_in_block * length;
    std::transform(sum.begin(), sum.end(), column, sum.begin(),
                   [c = coefficients[k]](const Complex &y, const Number &x) { return y + c * x; });
  }
  return sum;
}

template class Arnoldi<double>;
template class Arnoldi<Complex>;

} // namespace spirula
