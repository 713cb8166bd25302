#pragma once

// A plain simulation on a line or ring of points. It is crude and cheap, and takes any kinetics.
//
// Diffusion has three-point differences. A step is the midpoint rule, with each species' own decay
// taken out as Rush and Larsen do, so that fast gates do not shorten it.

#include "base/packs.h"
#include "waves/survey/seeds.h"

namespace spirula {

class Line {
public:
  /// A seed with a rest state gives a line, and any other a ring. At the line's left end the
  /// activator is held at rest, and no other species has a flux.
  /// The count is a multiple of 8. The seed outlives this.
  Line(const Medium &medium, const Seed &seed, std::size_t n_points);

  /// The spacing of a seed's line.
  static double spacing_for(const Medium &medium, const Seed &seed);

  void set(std::size_t point, const State &state);
  State at(std::size_t point) const;
  const double *row(const unsigned int species) const { return rows_in(now)[species]; }
  bool is_finite() const;

  /// Goes on by about a tenth of the seed's rise time.
  void advance();

  const std::size_t n_points;
  const double spacing;
  double time = 0;

private:
  Medium::Rows<const double> rows_in(const Packs &packs) const;
  Medium::Rows<double> rows_in(Packs &packs) const;
  /// How far a species may go beyond the seed's history before a pole or the like is near.
  double barrier(unsigned int species, int sign) const;
  void find_rates(Packs &state);
  void find_decay();
  void take_step();

  Medium medium;
  const Seed &seed;
  const Matrix diffusion;
  double step = 0;
  unsigned int steps_in_advance = 0;
  State lowest, highest;
  Packs now, midway, rates, decay, entries;
};

} // namespace spirula
