// A plain simulator that shares nothing with Spirula: its peer for speed, and a source of
// independent values. It prints "t x y" of the tip, for tip_fit.py. doc/validation.md lists its
// options.

#include "models.h"
#include "simulation.h"

#include <cstdio>
#include <fstream>

namespace baseline {

namespace {

/// The square, which is centred on the origin.
struct Square {
  double spacing;
  int size;

  double coordinate(const double index) const { return (index + 0.5 - size / 2.) * spacing; }
  double index(const double coordinate) const { return coordinate / spacing + size / 2. - 0.5; }
};

/// The start of a file of fields, whose values follow.
struct Header {
  int version = 1, n_species = 0;
  Square square{};
};

template <typename Item>
char *bytes_of(Item *items) {
  return reinterpret_cast<char *>(items);
}

template <typename Fields>
void save(const std::string &path, const Square &square, Fields fields) {
  Header header{1, static_cast<int>(fields.size()), square};
  std::ofstream file(path, std::ios::binary);
  file.write(bytes_of(&header), sizeof header);
  for (Grid &grid : fields)
    file.write(bytes_of(grid.values.data()),
               static_cast<long>(sizeof(double) * grid.values.size()));
  if (!file.flush())
    throw std::runtime_error("Cannot write " + path + ".");
}

template <typename Fields>
Square load(const std::string &path, Fields &fields) {
  Header header;
  std::ifstream file(path, std::ios::binary);
  file.read(bytes_of(&header), sizeof header);
  if (!file || header.version != 1 || header.n_species != static_cast<int>(fields.size()))
    throw std::invalid_argument(path + " has no fields of this model.");
  for (Grid &grid : fields) {
    grid = Grid(header.square.size);
    file.read(bytes_of(grid.values.data()), static_cast<long>(sizeof(double) * grid.values.size()));
  }
  if (!file)
    throw std::invalid_argument(path + " ends too early.");
  return header.square;
}

/// Two crossed steps between the model's three states, or else saved fields of any grid.
template <typename Model>
auto first_fields(const Model &model, const Square &square, Options &options) {
  typename Simulation<Model>::Fields fields, saved;
  const std::string path = options.text("from");
  const Square old = path.empty() ? square : load(path, saved);
  const double dx = options.number("dx", 0), dy = options.number("dy", 0);
  const auto step = [&](const double z) { return 0.5 + 0.5 * std::tanh(z / (2 * square.spacing)); };
  const auto in_old = [&](const double z) { return std::clamp(old.index(z), 0., old.size - 1.); };
  fields.fill(Grid(square.size));
  for (int j = 0; j < square.size; ++j)
    for (int i = 0; i < square.size; ++i) {
      const double x = square.coordinate(i) + dx, y = square.coordinate(j) + dy;
      const auto state = model.mixture(step(y), step(x));
      for (std::size_t s = 0; s < fields.size(); ++s)
        fields[s].row(j)[i] = path.empty() ? state[s] : saved[s].at({in_old(x), in_old(y)});
    }
  return fields;
}

template <typename Model>
void simulate(Options &options) {
  const Model model(options);
  const double side = options.positive("side"), step = options.positive("step");
  const auto size = static_cast<int>(std::lround(side / options.positive("spacing")));
  if (size < 4 * Grid::n_layers)
    throw std::invalid_argument("The side must be at least 16 times the spacing.");
  const Square square{side / size, size};
  // The differences have the spectral radius 13/h², and Runge-Kutta is stable up to 2.785.
  const double diffusion = *std::max_element(model.diffusion.begin(), model.diffusion.end());
  if (13 * diffusion * step > 2.785 * square.spacing * square.spacing)
    throw std::invalid_argument("The step must be below 0.21 spacing^2/D.");
  const long n_steps = std::lround(options.positive("end") / step);
  const long every = std::max(1L, std::lround(options.number("every", 0.05) / step));
  const std::string output = options.text("save");
  Simulation<Model> simulation(model, first_fields(model, square, options), square.spacing,
                               options.number("field", 0));
  if (const std::string name = options.text("varied"); !name.empty()) {
    const double value = options.positive(name), change = 1e-6 * value;
    Options raised = options.with(name, value + change);
    simulation.variation = {Model(raised), change, options.number("gradient", 0),
                            options.number("amplitude", 0), options.number("frequency", 0)};
  }
  options.require_all_used();

  Position last{size / 2., size / 2.};
  for (long k = 1; k <= n_steps; ++k) {
    simulation.advance(step);
    if (const auto tip =
            k % every == 0 ? find_tip(simulation.now.data(), model.tip, last) : std::nullopt) {
      last = *tip;
      std::printf("%.8f %.9f %.9f\n", static_cast<double>(k) * step, square.coordinate(last[0]),
                  square.coordinate(last[1]));
    }
  }
  if (!output.empty())
    save(output, square, simulation.now);
}

const std::map<std::string, void (*)(Options &)> models{
    {"aliev-panfilov", simulate<AlievPanfilov>},
    {"barkley", simulate<Barkley>},
    {"beeler-reuter", simulate<BeelerReuter>},
    {"brusselator", simulate<Brusselator>},
    {"fenton-karma", simulate<FentonKarma>},
    {"fitzhugh-nagumo", simulate<FitzHughNagumo>},
    {"mitchell-schaeffer", simulate<MitchellSchaeffer>},
    {"oregonator", simulate<Oregonator>}};

} // namespace

} // namespace baseline

int main(int argc, char **argv) try {
  baseline::Options options(argv + 1, argv + argc);
  const auto model = baseline::models.find(options.text("model", "barkley"));
  if (model == baseline::models.end())
    throw std::invalid_argument("There is no such model.");
  model->second(options);
} catch (const std::exception &error) {
  std::fprintf(stderr, "baseline: %s\n", error.what());
  return 2;
}
