#include "numerics/linear/subset.h"

#include <deal.II/base/mpi.h>

namespace spirula {

Subset::Subset(const CellUnknowns &all, std::vector<unsigned int> members)
    : origins(std::move(members)) {
  const auto first_ghost =
      std::partition_point(origins.begin(), origins.end(), [&](const unsigned int k) {
        return k < all.partitioner->locally_owned_size();
      });
  const unsigned int count = first_ghost - origins.begin();
  unsigned int end = 0;
  MPI_Scan(&count, &end, 1, MPI_UNSIGNED, MPI_SUM, all.communicator());
  dealii::IndexSet owned(mpi::sum(count, all.communicator())), ghosts(owned.size());
  if (owned.size() == 0)
    return;
  owned.add_range(end - count, end);

  // Owners number theirs, and tell the ranks that have them as ghosts.
  Vector numbers = all.make_vector();
  for (unsigned int k = 0; k < count; ++k)
    numbers.local_element(origins[k]) = end - count + k;
  numbers.update_ghost_values();
  const auto number_of = [&](const unsigned int k) {
    return static_cast<unsigned int>(std::as_const(numbers).local_element(k));
  };
  std::sort(first_ghost, origins.end(),
            [&](auto a, auto b) { return number_of(a) < number_of(b); });
  std::for_each(first_ghost, origins.end(), [&](auto k) { ghosts.add_index(number_of(k)); });
  partitioner = std::make_shared<Partitioner>(owned, ghosts, all.communicator());
}

} // namespace spirula
