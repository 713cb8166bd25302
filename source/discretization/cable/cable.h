#pragma once

// A simulation on a cable, whose mesh and time step follow the fronts. It is so small that each
// rank has one of its own.

#include "discretization/cable/cable_system.h"
#include "discretization/frozen/roughness.h"

namespace spirula {

class Cable {
public:
  struct Setup {
    double length;
    /// Of every point.
    State initial_state;
    /// A magnitude for each species.
    State sizes;
    /// About how long a front takes to pass.
    double front_time;
  };

  /// The accuracy is about the relative error in a front's speed. The medium outlives this.
  Cable(const Medium &medium, const Coefficients &coefficients, const Setup &setup,
        double accuracy);
  Cable(const Cable &) = delete;

  /// Takes a species to a value from the left end up to a place, wherever it is not beyond that in
  /// the direction of the sign.
  void stimulate(unsigned int species, double value, int sign, double reach);

  /// One step, which ends at `stop` at the latest. Throws NoResult if none succeeds.
  void advance(double stop);

  /// The first so many species.
  State at(double x, std::size_t n_species) const;
  /// Whether a species is anywhere beyond a value, in the direction of the sign.
  bool passes(unsigned int species, double value, int sign) const;
  std::size_t n_nodes() const { return mesh.n_nodes(); }

  double time = 0;

private:
  void adapt_to(const std::vector<CableMesh::Demand> &demands);
  std::vector<CableMesh::Demand> demands_of_fields() const;
  /// Of the last step, as a share of what is allowed. Infinite if that has left the numbers.
  double excess_of_error() const;

  const Element element;
  CableMesh mesh;
  CableSystem system;
  Rosenbrock method;
  Packs fields;
  const State sizes;
  const Roughness roughness;
  const double accuracy, front_time;
  /// A step and a cell of these lengths are taken whatever their errors.
  const double least_step, least_cell;
  double step;
};

} // namespace spirula
