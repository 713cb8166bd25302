#include <spirula/geometry/arm.h>
#include <spirula/geometry/box.h>
#include <spirula/geometry/disk.h>
#include <spirula/io/wave_record.h>

#include <nlohmann/json.hpp>

namespace spirula {

using Json = nlohmann::json;

NLOHMANN_JSON_SERIALIZE_ENUM(Anchor, {{Anchor::core, "core"}, {Anchor::tip, "tip"}})
NLOHMANN_JSON_SERIALIZE_ENUM(ActivatorCondition, {{ActivatorCondition::neumann, "neumann"},
                                                  {ActivatorCondition::archimedean, "archimedean"},
                                                  {ActivatorCondition::involute, "involute"}})
NLOHMANN_JSON_SERIALIZE_ENUM(InhibitorCondition,
                             {{InhibitorCondition::one_sided, "one-sided"},
                              {InhibitorCondition::like_activator, "like activator"}})

namespace {

Json pair_of(const Direction &point) {
  return Json::array({point[0], point[1]});
}

Point point_from(const Json &pair) {
  return {pair.at(0).get<double>(), pair.at(1).get<double>()};
}

Json describe_geometry(const Geometry &geometry) {
  if (const auto *arm = dynamic_cast<const Arm *>(&geometry))
    return {{"shape", "arm"},
            {"unit", arm->unit},
            {"columns", arm->lines.columns},
            {"rows", arm->lines.rows},
            {"knots", arm->knots()}};
  if (const auto *box = dynamic_cast<const Box *>(&geometry))
    return {{"shape", "box"},
            {"about", box->anchor},
            {"lower", pair_of(box->lower)},
            {"upper", pair_of(box->upper)}};
  return {{"shape", "disk"}, {"about", geometry.anchor}, {"radius", geometry.reach()}};
}

} // namespace

Json describe_wave(const Wave &wave) {
  return {{"geometry", describe_geometry(wave.geometry())},
          {"sense", wave.sense},
          {"activator", wave.boundary.activator},
          {"inhibitor", wave.boundary.inhibitor},
          {"omega", wave.omega()},
          {"velocity", pair_of(wave.frame().velocity)},
          {"offsets", wave.scalars.shape},
          {"constants", wave.scalars.constants},
          {"involute_offset", wave.involute_offset}};
}

std::shared_ptr<const Geometry> geometry_from(const Json &description) {
  const Json &geometry = description.at("geometry");
  if (geometry.at("shape") == "arm")
    return std::make_shared<Arm>(
        Arm::Lines{geometry.at("columns"), geometry.at("rows"), geometry.at("knots")},
        geometry.at("unit"), description.at("sense"));
  if (geometry.at("shape") == "box")
    return std::make_shared<Box>(point_from(geometry.at("lower")), point_from(geometry.at("upper")),
                                 geometry.at("about"));
  return std::make_shared<Disk>(geometry.at("radius"), geometry.at("about"));
}

Wave wave_from(const Json &description, const std::shared_ptr<const Medium> &medium) {
  Wave wave;
  wave.medium = medium;
  wave.sense = description.at("sense");
  wave.boundary = {description.at("activator"), description.at("inhibitor")};
  wave.scalars.frame = {description.at("omega"), point_from(description.at("velocity"))};
  description.at("offsets").get_to(wave.scalars.shape);
  description.at("constants").get_to(wave.scalars.constants);
  wave.involute_offset = description.at("involute_offset");
  wave.retune();
  return wave;
}

} // namespace spirula
