#include "numerics/linear/environment.h"

#include <deal.II/base/mpi.h>

#include <Tpetra_Core.hpp>
#include <malloc.h>

namespace spirula {

namespace {

/// Without a launcher, Open MPI need not look for networks or start a daemon, which takes 0.4 s.
void shorten_lone_start() {
  for (const char *name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_STEP_ID"})
    if (std::getenv(name) != nullptr)
      return;
  setenv("OMPI_MCA_pml", "ob1", /*overwrite=*/0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Nor need it read the machine's buses.
  setenv("HWLOC_COMPONENTS", "-linuxio,-pci", 0);
  // All such processes would share one temporary directory, which each removes as it ends, even if
  // another is just starting. A lone process has no use for it.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
}

/// Each solve frees megabytes that the next one needs again, and fresh pages cost a fault each.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int megabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
  mallopt(M_TRIM_THRESHOLD, 256 * megabyte);
#endif
}

} // namespace

Environment::Environment(int &argc, char **&argv) {
  shorten_lone_start();
  keep_freed_memory();
  // The libraries would read options that are meant for this program.
  static int no_options = std::min(argc, 1);
  static std::array<char *, 2> name_only{argv[0], nullptr};
  char **names = name_only.data();
  mpi =
      std::make_unique<dealii::Utilities::MPI::MPI_InitFinalize>(no_options, names, /*threads=*/1);
  Tpetra::initialize(&no_options, &names, MPI_COMM_WORLD);
}

Environment::~Environment() {
  Tpetra::finalize();
}

} // namespace spirula
