#pragma once

// W_t = D W_xx + f(W) on a cable with sealed ends, as ordinary differential equations at the nodes:
//
//     dW/dt = f(W) - D M⁻¹K W.
//
// As in the plane, the Gauss-Lobatto rule makes M diagonal. So the species that do not diffuse are
// eliminated node by node, and leave a banded matrix for the others.

#include "discretization/cable/cable_mesh.h"
#include "model/medium/medium.h"
#include "numerics/stiff/band_matrix.h"
#include "numerics/stiff/point_elimination.h"
#include "numerics/stiff/rosenbrock.h"

namespace spirula {

class CableSystem : public StiffSystem {
public:
  /// The medium and the mesh outlive this. The mesh may change between steps.
  CableSystem(const Medium &medium, const Coefficients &coefficients, const CableMesh &mesh);

  void find_rates(const Packs &state, Packs &rates) override;
  bool factorize(const Packs &state, double shift) override;
  void solve(Packs &vector) override;

  /// At the nodes, as of the last factorization: the slope of a species' rate in that species.
  /// Null if there is none.
  const double *own_slopes(unsigned int species) const;

  const Matrix diffusion;
  /// The species that have a part in that.
  const std::vector<unsigned int> diffusing;

private:
  /// Calls visit(row, column, entry) for each cell's share of M⁻¹K.
  template <typename Visitor>
  void for_each_stiffness(const Visitor &visit) const;

  const Medium &medium;
  const Coefficients coefficients;
  const CableMesh &mesh;
  /// Of the unit cell.
  std::vector<double> weights;
  Matrix stiffness;

  Packs jacobian;
  PointElimination at_nodes;
  BandMatrix band;
  std::vector<double> interleaved;
};

} // namespace spirula
