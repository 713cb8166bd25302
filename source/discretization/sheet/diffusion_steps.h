#pragma once

// Steps of diffusion alone on a sheet. Each is the polynomial a + b T_s(w₀ + w₁z) of order 2 that
// van der Houwen and Sommeijer built on Chebyshev's T_s. It is stable out to z = -0.65 (s² - 1).

#include "discretization/sheet/sheet_nodes.h"
#include "model/kinetics/time_series.h"

#include <complex>

namespace spirula {

class DiffusionSteps {
public:
  /// From all species' diffusion matrix and sizes. They are stable up to that length, on cells no
  /// smaller than that.
  DiffusionSteps(const Matrix &all, const State &all_sizes, double longest_step,
                 double finest_cell);

  /// The rows have the nodes' stride. Collective, as is the next.
  void advance(const SheetNodes &nodes, double *rows, double step);

  /// For each pack of nodes, how fast diffusion changes any species there, relative to its size.
  std::vector<double> pace_in_packs(const SheetNodes &nodes, double *rows);

  /// Those that diffuse, or make others do so.
  std::vector<unsigned int> species;

private:
  struct Polynomial {
    explicit Polynomial(unsigned int n_stages);
    bool damps_up_to(std::complex<double> z) const;

    unsigned int n_stages;
    double w0, w1, a, b;
  };

  /// Leaves M D Δ of a row for each of the species in `sums`.
  void find_sums(const SheetNodes &nodes, const std::vector<double *> &from);
  std::vector<double *> rows_in(const SheetNodes &nodes, double *rows) const;

  /// Among those species.
  Matrix diffusion;
  State sizes;
  Polynomial polynomial{2};
  /// A step is made of so many, if the diffusion has complex eigenvalues.
  unsigned int n_parts = 1;
  Packs sums;
  std::array<Packs, 2> stages;
};

} // namespace spirula
