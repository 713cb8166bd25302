#include "discretization/frozen/phase_conditions.h"
#include "waves/trains/ring.h"

namespace spirula {

namespace {

class RingSpace : public Space {
public:
  RingSpace(const std::shared_ptr<Context> &context, const std::vector<double> &ends,
            const unsigned int degree, const unsigned int n_species)
      : Space(context, std::make_shared<Ring>(ends.front(), ends.back()), Element(1, degree),
              n_species),
        ends(ends) {
    const unsigned int n_nodes = (ends.size() - 1) * degree;
    is_shared = false;
    partitioner = std::make_shared<Partitioner>(n_nodes * n_species);
    for (unsigned int cell = 0; cell + 1 < ends.size(); ++cell) {
      const double width = ends[cell + 1] - ends[cell];
      cell_dofs.emplace_back();
      for (unsigned int i = 0; i < n_species; ++i)
        for (unsigned int node = 0; node <= degree; ++node)
          cell_dofs.back().push_back((cell * degree + node) % n_nodes * n_species + i);
      for (const Point &unit : element.nodes)
        node_points.emplace_back(ends[cell] + width * unit[0], 0);
      dealii::Tensor<2, 2> to_unit;
      to_unit[0][0] = 1 / width;
      for (unsigned int q = 0; q < element.n_points(); ++q)
        quadrature_points.push_back({Point(ends[cell] + width * element.points[q][0], 0), to_unit,
                                     width * element.weights[q]});
    }
    hanging_nodes.close();
  }

  std::shared_ptr<const Space> with_degree(const unsigned int degree) const override {
    return make_ring_space(context, ends, degree, n_species);
  }

  std::shared_ptr<const Space> refined(const std::vector<bool> &flags) const override {
    std::vector<double> finer{ends.front()};
    for (unsigned int cell = 0; cell < n_cells(); ++cell) {
      if (flags[cell])
        finer.push_back((ends[cell] + ends[cell + 1]) / 2);
      finer.push_back(ends[cell + 1]);
    }
    return make_ring_space(context, finer, element.degree, n_species);
  }

  std::vector<Location> locate(const std::vector<Point> &points) const override {
    std::vector<Location> locations;
    for (const Point &point : points) {
      const auto end = std::upper_bound(ends.begin() + 1, ends.end() - 1, point[0]);
      locations.push_back({static_cast<unsigned int>(end - ends.begin() - 1),
                           Point((point[0] - end[-1]) / (end[0] - end[-1]), 0), 0});
    }
    return locations;
  }

private:
  std::vector<double> ends;
};

} // namespace

std::vector<Condition> Ring::phase_conditions(const Wave &wave, const Closure & /*closure*/) const {
  // Nearer to a crest or a trough, a small change of the wave moves the level's crossing far.
  constexpr double least_share_of_swing = 0.1;
  const auto [species, levels] = wave.tip();
  const auto [low, high] = extremes_of(wave, species[0]);
  return {std::min(levels[0] - low, high - levels[0]) > least_share_of_swing * (high - low)
              ? pinning(wave, Point(), 0)
              : Template(wave).without(Scalar::velocity(0))};
}

std::pair<double, double> extremes_of(const Wave &wave, const unsigned int species) {
  double low = infinity, high = -infinity;
  for (unsigned int k = species; k < wave.fields.size(); k += wave.space->n_species) {
    low = std::min(low, wave.fields[k]);
    high = std::max(high, wave.fields[k]);
  }
  return {low, high};
}

std::shared_ptr<const Space> make_ring_space(const std::shared_ptr<Context> &context,
                                             const std::vector<double> &ends,
                                             const unsigned int degree,
                                             const unsigned int n_species) {
  return std::make_shared<RingSpace>(context, ends, degree, n_species);
}

} // namespace spirula
