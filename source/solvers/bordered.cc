#include <spirula/solvers/bordered.h>

#include <deal.II/base/mpi.h>

#include <numeric>

namespace spirula {

void BorderedVector::add(const double factor, const BorderedVector &other) {
  combine(other, [factor](const double a, const double b) { return a + factor * b; });
}

double BorderedVector::dot(const BorderedVector &other) const {
  return std::inner_product(border.begin(), border.end(), other.border.begin(),
                            field * other.field);
}

void SplitMatrix::vmult(Vector &result, const Vector &x) const {
  x.update_ghost_values();
  result.zero_out_ghost_values();
  // Ghost entries follow the owned ones in memory.
  const dealii::Vector<double> source(x.begin(), x.begin() + local.n());
  dealii::Vector<double> product(local.m());
  local.vmult(product, source);
  std::copy(product.begin(), product.end(), result.begin());
  x.zero_out_ghost_values();
  result.compress(dealii::VectorOperation::add);
}

void SplitMatrix::transpose() {
  // Rows are sorted after their diagonal, so each row's lower entries are met in order.
  std::vector<dealii::SparseMatrix<double>::iterator> lower;
  lower.reserve(local.m());
  for (unsigned int row = 0; row < local.m(); ++row)
    lower.push_back(local.begin(row));
  for (unsigned int row = 0; row < local.m(); ++row)
    for (auto entry = local.begin(row), end = local.end(row); entry != end; ++entry)
      if (entry->column() > row) {
        const auto mirror = ++lower[entry->column()];
        const double value = entry->value();
        entry->value() = static_cast<double>(mirror->value());
        mirror->value() = value;
      }
}

BorderedMatrix::BorderedMatrix(const std::shared_ptr<const Partitioner> &partitioner,
                               const dealii::SparsityPattern &pattern, const unsigned int n_border)
    : block(partitioner, pattern), columns(n_border, Vector(partitioner)), rows(columns),
      corner(n_border, n_border) {}

void BorderedMatrix::vmult(BorderedVector &result, const BorderedVector &x) const {
  block.vmult(result.field, x.field);
  result.border = dot_each(rows, x.field);
  for (unsigned int j = 0; j < columns.size(); ++j) {
    result.field.add(x.border[j], columns[j]);
    for (unsigned int i = 0; i < rows.size(); ++i)
      result.border[i] += corner(i, j) * x.border[j];
  }
}

void BorderedMatrix::transpose() {
  block.transpose();
  columns.swap(rows);
  corner.copy_transposed(Matrix(corner));
}

std::vector<double> dot_each(const std::vector<Vector> &vectors, const Vector &x) {
  std::vector<double> products;
  products.reserve(vectors.size());
  for (const Vector &vector : vectors)
    products.push_back(std::transform_reduce(x.begin(), x.end(), vector.begin(), 0.));
  MPI_Allreduce(MPI_IN_PLACE, products.data(), static_cast<int>(products.size()), MPI_DOUBLE,
                MPI_SUM, x.get_mpi_communicator());
  return products;
}

} // namespace spirula
