#include <spirula/base/timing.h>
#include <spirula/io/progress.h>

#include <deal.II/base/mpi.h>

#include <iostream>

namespace spirula {

namespace {

bool printing_is_enabled = false;

} // namespace

void enable_printing() {
  printing_is_enabled = true;
}

void print_progress(const std::string &line) {
  print_text(fmt::format("{:7.1f} s  {}\n", seconds_elapsed(), line));
}

void print_text(const std::string &text) {
  if (printing_is_enabled && dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::cout << text << std::flush;
}

} // namespace spirula
