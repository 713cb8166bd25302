#include "discretization/sheet/sheet_tips.h"

namespace spirula {

namespace {

using NodalValues = std::array<std::array<double, SquareElement::n_nodes>, 2>;

/// Newton's method on the cell's polynomials, unless that strays from the nodes round the guess.
Point polished(const Point &guess, const NodalValues &values) {
  constexpr unsigned int n_iterations = 3;
  constexpr double difference = 1e-6, furthest = 1. / SquareElement::degree;
  const auto at = [&, &element = SquareElement::get()](const Point &unit) {
    const SquareElement::Line in_x = element.shapes_at(unit[0]), in_y = element.shapes_at(unit[1]);
    return Point(SquareElement::value(values[0].data(), in_x, in_y),
                 SquareElement::value(values[1].data(), in_x, in_y));
  };
  Point unit = guess;
  for (unsigned int iteration = 0; iteration < n_iterations; ++iteration) {
    const Point here = at(unit);
    const Direction by_x = at(unit + Point(difference, 0)) - here,
                    by_y = at(unit + Point(0, difference)) - here;
    unit -= difference * Point(turned_left(here) * by_y, turned_left(by_x) * here) /
            (turned_left(by_x) * by_y);
  }
  return unit.distance(guess) < furthest ? unit : guess;
}

/// Where the linear interpolant vanishes in a triangle, whose nodes go round counter-clockwise.
std::optional<ChargedTip> tip_between(const std::array<unsigned int, 3> &nodes,
                                      const NodalValues &values) {
  std::array<double, 3> shares{};
  for (unsigned int k = 0; k < 3; ++k) {
    const unsigned int a = nodes[(k + 1) % 3], b = nodes[(k + 2) % 3];
    shares[k] = values[0][a] * values[1][b] - values[1][a] * values[0][b];
  }
  if (!(shares[0] * shares[1] > 0 && shares[0] * shares[2] > 0))
    return std::nullopt;
  Point unit;
  for (unsigned int k = 0; k < 3; ++k)
    unit += shares[k] / (shares[0] + shares[1] + shares[2]) * SquareElement::get().node(nodes[k]);
  return ChargedTip{polished(unit, values), shares[0] > 0 ? 1 : -1};
}

} // namespace

std::vector<ChargedTip> tips_on(const Sheet &sheet, const Tip &tip) {
  constexpr unsigned int up = SquareElement::n_in_line;
  const std::array rows{sheet.whole_row(tip.species[0]), sheet.whole_row(tip.species[1])};
  std::vector<double> own;
  NodalValues values;
  for (std::size_t number = 0; number < sheet.forest().cells.size(); ++number) {
    const auto changes_sign = [&](const unsigned int k) {
      sheet.nodes().read(number, rows[k], values[k].data());
      unsigned int n_above = 0;
      for (double &value : values[k])
        n_above += (value -= tip.levels[k]) > 0 ? 1 : 0;
      return n_above % SquareElement::n_nodes != 0;
    };
    if (!changes_sign(0) || !changes_sign(1))
      continue;
    const Forest::Cell &cell = sheet.forest().cells[number];
    for (unsigned int k = 0; k + up < SquareElement::n_nodes; k += k % up + 2 < up ? 1 : 2)
      for (const auto &triangle :
           {std::array{k, k + 1, k + up + 1}, std::array{k, k + up + 1, k + up}})
        if (const std::optional<ChargedTip> found = tip_between(triangle, values)) {
          const Point place = cell.corner + cell.size * found->place;
          own.insert(own.end(), {place[0], place[1], 1. * found->charge});
        }
  }
  MPI_Comm communicator = sheet.forest().communicator;
  std::vector<ChargedTip> tips;
  for (const std::vector<double> &parcel :
       exchanged(Parcels(mpi::n_mpi_processes(communicator), own), communicator))
    for (std::size_t k = 0; k < parcel.size(); k += 3)
      tips.push_back({{parcel[k], parcel[k + 1]}, static_cast<int>(parcel[k + 2])});
  return tips;
}

} // namespace spirula
