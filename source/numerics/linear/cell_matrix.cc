#include "numerics/linear/cell_matrix.h"

#include "base/memory.h"
#include "numerics/linear/dense_blocks.h"

#include <deal.II/base/mpi.h>

#include <fmt/core.h>

namespace spirula {

CellMatrix::CellMatrix(const CellUnknowns &unknowns)
    : CellOperator(unknowns), cell_size(unknowns.is_interior.size()) {
  const std::size_t size = unknowns.n_cells() * cell_size * cell_size;
  require_memory(unknowns.communicator(),
                 mpi::sum(static_cast<double>(size * sizeof(double)), unknowns.communicator()),
                 fmt::format("A matrix with {} unknowns", unknowns.n_unknowns()));
  entries.resize(size);
}

CellMatrix::CellMatrix(const CellOperator &source) : CellMatrix(source.unknowns) {
  species_sizes = source.species_sizes;
  const SpeciesList species = unknowns.all_species();
  source.for_each_cell(species, unknowns.places_of(species),
                       [this](const unsigned int cell, const double *values) {
                         std::copy_n(values, cell_size * cell_size, of(cell));
                       });
}

void CellMatrix::vmult(Vector &result, const Vector &x) const {
  Vector source = x;
  unknowns.make_continuous(source);
  result = 0;
  Matrix from(1, cell_size), to(1, cell_size);
  for (unsigned int cell = 0; cell < unknowns.n_cells(); ++cell) {
    unknowns.read(cell, source, from);
    set_to_product({const_cast<double *>(of(cell)), cell_size, cell_size},
                   {&from(0, 0), cell_size, 1}, {&to(0, 0), cell_size, 1});
    unknowns.add(cell, to, result);
  }
  unknowns.finish(result);
}

void CellMatrix::transpose() {
  invert_species_sizes();
  for (unsigned int cell = 0; cell < unknowns.n_cells(); ++cell)
    for (std::size_t i = 0; i < cell_size; ++i)
      for (std::size_t j = 0; j < i; ++j)
        std::swap(of(cell)[i * cell_size + j], of(cell)[j * cell_size + i]);
}

void CellMatrix::for_each_cell(const SpeciesList &species, const std::vector<unsigned int> &order,
                               const CellVisitor &visit) const {
  const std::vector<unsigned int> places = unknowns.places_of(species);
  std::vector<double> block(places.size() * places.size());
  for (unsigned int cell = 0; cell < unknowns.n_cells(); ++cell) {
    for (std::size_t i = 0; i < places.size(); ++i)
      for (std::size_t j = 0; j < places.size(); ++j)
        block[order[i] * places.size() + order[j]] = of(cell)[places[i] * cell_size + places[j]];
    visit(cell, block.data());
  }
}

} // namespace spirula
