#include "numerics/linear/preconditioner.h"
#include "numerics/linear/umfpack_subdomain.h"

#include <deal.II/base/mpi.h>

#include <Ifpack2_AdditiveSchwarz.hpp>
#include <Tpetra_CrsMatrix.hpp>

namespace spirula {

namespace {

using CrsMatrix = Tpetra::CrsMatrix<double, int, tpetra::Index>;

/// Sums the ranks' parts into rows that have one owner each.
Teuchos::RCP<CrsMatrix> to_tpetra(const SplitMatrix &matrix,
                                  const Teuchos::RCP<const tpetra::Map> &owned) {
  const dealii::SparseMatrix<double> &local = matrix.local;
  std::vector<tpetra::Index> global(local.m());
  std::vector<std::size_t> lengths(local.m());
  for (unsigned int row = 0; row < local.m(); ++row) {
    global[row] = matrix.partitioner->local_to_global(row);
    lengths[row] = local.get_row_length(row);
  }
  const auto touched = Teuchos::rcp(
      new tpetra::Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), global.data(),
                      static_cast<int>(global.size()), 0, owned->getComm()));
  const auto parts =
      Teuchos::rcp(new CrsMatrix(touched, touched, Teuchos::ArrayView<const std::size_t>(lengths)));
  std::vector<int> columns;
  std::vector<double> values;
  for (unsigned int row = 0; row < local.m(); ++row) {
    columns.clear();
    values.clear();
    for (auto entry = local.begin(row), end = local.end(row); entry != end; ++entry) {
      columns.push_back(static_cast<int>(entry->column()));
      values.push_back(entry->value());
    }
    parts->insertLocalValues(static_cast<int>(row), columns, values);
  }
  parts->fillComplete(owned, owned);
  if (owned->getComm()->getSize() == 1)
    return parts;
  const auto whole = Teuchos::rcp(new CrsMatrix(owned, 0));
  whole->doExport(*parts, Tpetra::Export<int, tpetra::Index>(touched, owned), Tpetra::ADD);
  whole->fillComplete();
  return whole;
}

/// Ifpack2's restricted additive Schwarz method, with one subdomain for each rank.
class Schwarz : public Preconditioner {
public:
  explicit Schwarz(const SolverSettings &settings) : settings(settings) {}

  bool factorize(const SplitMatrix &matrix) override {
    MPI_Comm communicator = matrix.partitioner->get_mpi_communicator();
    schwarz.reset();
    map = tpetra::make_map(matrix.partitioner->locally_owned_size(), communicator);
    schwarz = std::make_unique<Method>(to_tpetra(matrix, map));

    Teuchos::ParameterList list;
    list.set("schwarz: overlap level", static_cast<int>(settings.overlap));
    list.set("schwarz: combine mode", "ZERO");
    if (is_incomplete()) {
      list.set("inner preconditioner name", "RILUK");
      list.sublist("inner preconditioner parameters")
          .set("fact: iluk level-of-fill", static_cast<int>(settings.fill_level));
    }
    schwarz->setParameters(list);
    const auto umfpack = Teuchos::rcp(new UmfpackSubdomain);
    if (!is_incomplete())
      schwarz->setInnerPreconditioner(umfpack);
    schwarz->initialize();
    schwarz->compute();
    return on_all_ranks(is_incomplete() || umfpack->isComputed(), communicator);
  }

  void solve(const dealii::ArrayView<Vector> &vectors) override {
    tpetra::MultiVector right_sides(map, vectors.size());
    tpetra::MultiVector solutions(map, vectors.size());
    for (unsigned int k = 0; k < vectors.size(); ++k)
      std::copy(vectors[k].begin(), vectors[k].end(), right_sides.getDataNonConst(k).get());
    schwarz->apply(right_sides, solutions);
    for (unsigned int k = 0; k < vectors.size(); ++k) {
      vectors[k].zero_out_ghost_values();
      std::copy_n(solutions.getData(k).get(), vectors[k].locally_owned_size(), vectors[k].begin());
    }
  }

  bool is_exact() const override { return !is_incomplete() && map->getComm()->getSize() == 1; }

private:
  using Method = Ifpack2::AdditiveSchwarz<UmfpackSubdomain::RowMatrix>;

  bool is_incomplete() const {
    return settings.preconditioner == SolverSettings::Preconditioner::riluk;
  }

  SolverSettings settings;
  Teuchos::RCP<const tpetra::Map> map;
  std::unique_ptr<Method> schwarz;
};

} // namespace

std::unique_ptr<Preconditioner> make_schwarz(const SolverSettings &settings) {
  return std::make_unique<Schwarz>(settings);
}

} // namespace spirula
