#include <spirula/elements/space.h>

#include <deal.II/base/bounding_box.h>
#include <deal.II/base/mpi.h>

#include <boost/serialization/utility.hpp>

namespace spirula {

std::vector<double> Space::sample_here(const Vector &fields,
                                       const std::vector<Point> &points) const {
  std::vector<double> answers;
  answers.reserve(points.size() * (n_species + 1));
  std::vector<double> shapes(element.n_nodes());
  for (const Location &location : locate(points)) {
    const bool found = location.distance < Location().distance;
    element.values_at(location.unit, shapes.data());
    for (unsigned int i = 0; i < n_species; ++i) {
      double value = 0;
      for (unsigned int k = 0; found && k < shapes.size(); ++k)
        value += shapes[k] * fields.local_element(dofs(location.cell)[i * shapes.size() + k]);
      answers.push_back(value);
    }
    answers.push_back(location.distance);
  }
  return answers;
}

Matrix Space::sample(const Vector &fields, std::vector<Point> points) const {
  namespace mpi = dealii::Utilities::MPI;
  const Timed timed(context->timers, "transfer");
  fields.update_ghost_values();
  for (Point &point : points)
    point = geometry->nearest_inside(point);

  Matrix values(points.size(), n_species);
  std::vector<double> distances(points.size(), Location().distance);
  const auto keep_if_nearer = [&](const unsigned int k, const double *answer) {
    if (answer[n_species] < distances[k]) {
      distances[k] = answer[n_species];
      std::copy_n(answer, n_species, &values(k, 0));
    }
  };
  const std::size_t stride = n_species + 1;
  const std::vector<double> own = sample_here(fields, points);
  for (unsigned int k = 0; k < points.size(); ++k)
    keep_if_nearer(k, &own[k * stride]);
  if (partitioner->n_mpi_processes() == 1)
    return values;

  // Ask for the remaining points those ranks whose cells may hold them.
  dealii::BoundingBox<2> box;
  if (n_cells() > 0) {
    box = dealii::BoundingBox<2>(node_points);
    box.extend(0.05 * (box.side_length(0) + box.side_length(1)));
  }
  const auto boxes = mpi::all_gather(communicator(), box.get_boundary_points());
  std::map<unsigned int, std::vector<Point>> questions;
  std::map<unsigned int, std::vector<unsigned int>> asked;
  for (unsigned int rank = 0; rank < boxes.size(); ++rank) {
    const dealii::BoundingBox<2> other(boxes[rank]);
    for (unsigned int k = 0; k < points.size() && rank != partitioner->this_mpi_process(); ++k)
      if (distances[k] > 1e-12 && other.point_inside(points[k])) {
        questions[rank].push_back(points[k]);
        asked[rank].push_back(k);
      }
  }
  std::map<unsigned int, std::vector<double>> replies;
  for (const auto &[rank, foreign_points] : mpi::some_to_some(communicator(), questions))
    replies[rank] = sample_here(fields, foreign_points);
  for (const auto &[rank, answers] : mpi::some_to_some(communicator(), replies))
    for (unsigned int k = 0; k < asked[rank].size(); ++k)
      keep_if_nearer(asked[rank][k], &answers[k * stride]);
  return values;
}

Vector Space::point_functional(const Point &point, const unsigned int species) const {
  const Location location = locate({geometry->nearest_inside(point)})[0];
  Vector functional = make_vector();
  if (dealii::Utilities::MPI::min_max_avg(location.distance, communicator()).min_index ==
      partitioner->this_mpi_process()) {
    Matrix shapes = make_cell_values();
    element.values_at(location.unit, &shapes(species, 0));
    add(location.cell, shapes, functional);
  }
  finish(functional);
  return functional;
}

} // namespace spirula
