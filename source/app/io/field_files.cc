#include "app/io/field_files.h"

#include "app/io/output_names.h"
#include "discretization/elements/plane_space.h"

#include <deal.II/numerics/data_out.h>

#include <fmt/core.h>

namespace spirula {

void write_fields(const Wave &wave, const Extras &extras, const Path &stem) {
  const auto &space = dynamic_cast<const PlaneSpace &>(*wave.space);
  const Mesh &mesh = *space.mesh;
  const unsigned int degree = space.element.degree;
  const unsigned int rank = space.partitioner->this_mpi_process();

  dealii::DataOut<2> data;
  dealii::DataOutBase::VtkFlags flags;
  flags.write_higher_order_cells = degree > 1;
  flags.compression_level = decltype(flags.compression_level)::best_speed;
  flags.print_date_and_time = false;
  data.set_flags(flags);
  data.attach_dof_handler(space.dof_handler);

  Names taken;
  const auto add_field = [&](const std::string &prefix, const Vector::Base &field) {
    Names names = wave.medium->kinetics->species();
    for (std::string &name : names)
      name.insert(0, prefix);
    names = distinct_from(taken, species_arrays(names));
    taken.insert(taken.end(), names.begin(), names.end());
    field.update_ghost_values();
    data.add_data_vector(field, names, dealii::DataOut<2>::type_dof_data);
  };
  add_field("", wave.fields);
  for (const auto &[prefix, field] : extras.fields)
    add_field(prefix, field);

  auto cell_data = extras.cell_data;
  cell_data.emplace_back("rank", std::vector<double>(space.n_cells(), rank));
  cell_data.emplace_back("level", std::vector<double>());
  for (const Mesh::Cell &cell : mesh.owned_cells())
    cell_data.back().second.push_back(cell->level());
  for (const auto &[name, values] : cell_data) {
    dealii::Vector<double> by_active_cell(mesh.triangulation.n_active_cells());
    for (unsigned int k = 0; k < values.size(); ++k)
      by_active_cell[mesh.owned_cells()[k]->active_cell_index()] = values[k];
    data.add_data_vector(by_active_cell, name, dealii::DataOut<2>::type_cell_data);
  }

  data.build_patches(*space.mapping_to_plane(wave.scalars), degree,
                     dealii::DataOut<2>::curved_inner_cells);

  const auto piece_of = [&](const unsigned int owner) {
    return fmt::format("{}.{}.vtu", stem.filename().string(), owner);
  };
  if (space.n_cells() > 0) {
    std::ostringstream piece;
    data.write_vtu(piece);
    replace_file(stem.parent_path() / piece_of(rank), piece.str());
  }
  // This also makes the list wait for the pieces.
  const auto counts = mpi::all_gather(space.communicator(), space.n_cells());
  std::vector<std::string> pieces;
  for (unsigned int owner = 0; owner < counts.size(); ++owner)
    if (counts[owner] > 0)
      pieces.push_back(piece_of(owner));
  if (pieces.front() == piece_of(rank)) {
    std::ostringstream list;
    data.write_pvtu_record(list, pieces);
    replace_file(stem.string() + ".pvtu", list.str());
  }
  MPI_Barrier(space.communicator());
}

} // namespace spirula
