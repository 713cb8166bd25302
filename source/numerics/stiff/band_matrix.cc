#include "numerics/stiff/band_matrix.h"

// deal.II links LAPACK, but declares none of its banded solvers.
extern "C" {
using LapackCount = dealii::types::blas_int;
// NOLINTBEGIN(readability-identifier-naming)
void dgbtrf_(const LapackCount *m, const LapackCount *n, const LapackCount *below,
             const LapackCount *above, double *entries, const LapackCount *height,
             LapackCount *pivots, LapackCount *status);
void dgbtrs_(const char *form, const LapackCount *n, const LapackCount *below,
             const LapackCount *above, const LapackCount *n_vectors, const double *entries,
             const LapackCount *height, const LapackCount *pivots, double *vectors,
             const LapackCount *stride, LapackCount *status, std::size_t length_of_form);
// NOLINTEND(readability-identifier-naming)
}

namespace spirula {

void BandMatrix::clear(const std::size_t size, const std::size_t reach) {
  n = static_cast<Count>(size);
  band = static_cast<Count>(reach);
  // Pivoting fills a further band.
  height = 3 * band + 1;
  entries.assign(size * height, 0.);
  pivots.resize(size);
}

bool BandMatrix::factorize() {
  Count status = 0;
  dgbtrf_(&n, &n, &band, &band, entries.data(), &height, pivots.data(), &status);
  return status == 0;
}

void BandMatrix::solve(double *vector) const {
  const Count one = 1;
  Count status = 0;
  dgbtrs_("N", &n, &band, &band, &one, entries.data(), &height, pivots.data(), vector, &n, &status,
          1);
}

} // namespace spirula
