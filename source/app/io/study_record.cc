#include "app/io/study_record.h"

#include "waves/motions/hand_over.h"

namespace spirula {

namespace {

constexpr std::size_t numbers_in_reading = 13, numbers_in_sighting = 4;

/// In a checkpoint these come after the window's middle, the tip's charge, and `has_broken`.
constexpr std::array plain_numbers{
    &Scene::coarseness, &Scene::margin,     &Scene::period,         &Scene::time,
    &Scene::last_seen,  &Scene::break_time, &Scene::time_in_pieces, &Scene::break_distance};

/// A scene has two waves on one mesh. The second has the trail in the activator's place.
void add_scene(const std::string &name, const Scene &scene, const FrontScales &scales,
               Checkpoint &checkpoint) {
  const Sheet &sheet = *scene.sheet;
  const Wave wave = as_wave(scene, scales);
  const Point middle = middle_of(scene);
  const std::vector trail(wave.space->n_species, wave.space->n_species);
  checkpoint.waves.push_back(wave);
  checkpoint.waves.push_back(
      wave.on(wave.space,
              shifted([&](const std::vector<Point> &points) { return sheet.sample(points, trail); },
                      middle)));
  checkpoint.numbers[name] = {middle[0], middle[1], 1. * scene.charge, scene.has_broken ? 1. : 0.};
  for (const auto number : plain_numbers)
    checkpoint.numbers[name].push_back(scene.*number);
  std::vector<double> &path = checkpoint.numbers[name + " path"],
                      &bounds = checkpoint.numbers[name + " bounds"];
  for (const auto &[time, pose, shape] : scene.path.sightings)
    path.insert(path.end(), {time, pose.angle, pose.shift[0], pose.shift[1]});
  for (unsigned int i = 0; i < sheet.n_rows(); ++i) {
    const auto [low, high] = sheet.bounds_of(i);
    bounds.insert(bounds.end(), {low, high});
  }
}

Scene scene_in(const Checkpoint &checkpoint, const std::string &name, const std::size_t first_wave,
               const FrontScales &scales) {
  const std::vector<double> &numbers = checkpoint.numbers.at(name),
                            &path = checkpoint.numbers.at(name + " path"),
                            &bounds = checkpoint.numbers.at(name + " bounds");
  Scene scene;
  const Point middle(numbers.at(0), numbers.at(1));
  scene.charge = static_cast<int>(numbers.at(2));
  scene.has_broken = numbers.at(3) != 0;
  for (std::size_t k = 0; k < plain_numbers.size(); ++k)
    scene.*plain_numbers[k] = numbers.at(4 + k);
  for (std::size_t k = 0; k < path.size(); k += numbers_in_sighting)
    scene.path.sightings.push_back({path[k], {path.at(k + 1), {path.at(k + 2), path.at(k + 3)}}});
  const Sampler fields = [&](const std::vector<Point> &points) {
    const Matrix species = checkpoint.waves.at(first_wave).sampler()(points),
                 trail = checkpoint.waves.at(first_wave + 1).sampler()(points);
    Matrix values(points.size(), bounds.size() / 2);
    // Between a wave's nodes, a concentration may dip below zero.
    for (std::size_t k = 0; k < values.m(); ++k)
      for (std::size_t i = 0; i < values.n(); ++i)
        values(k, i) = std::clamp(i < species.n() ? species(k, i) : trail(k, 0), bounds[2 * i],
                                  bounds[2 * i + 1]);
    return values;
  };
  const Watch watch(scales, scene, scene.margin, shifted(fields, -middle));
  return scene;
}

} // namespace

Checkpoint checkpoint_of(const StudyState &state, const FrontScales &scales) {
  Checkpoint checkpoint;
  std::vector<double> &readings = checkpoint.numbers["readings"];
  for (const Reading &one : state.readings)
    readings.insert(readings.end(),
                    {static_cast<double>(one.kind), one.time, one.period.value,
                     one.period.error.iteration, one.extent.value, one.extent.error.iteration,
                     one.growth, one.is_nearly_rigid ? 1. : 0., one.distance,
                     one.is_far_out ? 1. : 0., one.place[0], one.place[1],
                     one.is_nearly_periodic ? 1. : 0.});
  add_scene("scene", *state.latest, scales, checkpoint);
  if (state.start)
    add_scene("first scene", *state.start, scales, checkpoint);
  return checkpoint;
}

StudyState study_in(const Checkpoint &checkpoint, const FrontScales &scales) {
  StudyState state;
  const std::vector<double> &readings = checkpoint.numbers.at("readings");
  for (std::size_t first = 0; first + numbers_in_reading <= readings.size();
       first += numbers_in_reading) {
    const double *one = &readings[first];
    state.readings.push_back({static_cast<Reading::Kind>(one[0]),
                              one[1],
                              {one[2], {}},
                              {one[4], {}},
                              one[6],
                              one[7] != 0,
                              one[12] != 0,
                              one[8],
                              one[9] != 0,
                              {one[10], one[11]}});
    state.readings.back().period.error.iteration = one[3];
    state.readings.back().extent.error.iteration = one[5];
  }
  state.latest = scene_in(checkpoint, "scene", 0, scales);
  if (checkpoint.numbers.count("first scene") > 0)
    state.start = scene_in(checkpoint, "first scene", 2, scales);
  return state;
}

} // namespace spirula
