#include "discretization/domains/annulus.h"
#include "discretization/domains/arm.h"
#include "discretization/domains/box.h"
#include "discretization/domains/disk.h"
#include "discretization/domains/tiled_disk.h"

#include <nlohmann/json.hpp>

namespace spirula {

namespace {

DomainPointer box_about(const Anchor anchor, const int sense, const DomainSettings &settings) {
  // The wake is longer than the front's foot, so more of the box lies behind the tip.
  constexpr double usual_share_behind = 0.6;
  const double behind = settings.tip_position > 0 ? settings.tip_position : usual_share_behind;
  const double left = settings.width * (sense > 0 ? behind : 1 - behind);
  const Point sides(settings.width, settings.height);
  const Point lower = anchor == Anchor::core ? -sides / 2 : -Point(left, *settings.wall_distance());
  return std::make_shared<Box>(lower, lower + sides, anchor);
}

} // namespace

DomainPointer domain_about(const Anchor anchor, const int sense, const DomainSettings &settings) {
  if (settings.hole > 0)
    return std::make_shared<Annulus>(settings.hole, settings.radius);
  if (settings.shape == DomainSettings::Shape::box)
    return box_about(settings.anchor_instead_of(anchor), sense, settings);
  return std::make_shared<Disk>(settings.radius, settings.anchor_instead_of(anchor));
}

DomainPointer domain_from(const nlohmann::json &record, const int sense) {
  const std::string shape = record.at("shape");
  const Anchor anchor = record.value("about", "core") == "core" ? Anchor::core : Anchor::tip;
  const auto corner = [&](const char *name) {
    return Point(record.at(name).at(0).get<double>(), record.at(name).at(1).get<double>());
  };
  if (shape == "disk")
    return std::make_shared<Disk>(record.at("radius"), anchor);
  if (shape == "tiled disk")
    return std::make_shared<TiledDisk>(record.at("radius"), record.at("tile"));
  if (shape == "box")
    return std::make_shared<Box>(corner("lower"), corner("upper"), anchor);
  if (shape == "arm")
    return std::make_shared<Arm>(
        Arm::Lines{record.at("columns"), record.at("rows"), record.at("knots")}, record.at("unit"),
        sense);
  if (shape != "annulus")
    throw std::runtime_error("There is no domain of the shape " + shape + ".");
  const auto annulus = std::make_shared<Annulus>(record.at("hole"), record.at("radius"));
  annulus->n_sectors = record.at("sectors");
  annulus->n_rings = record.at("rings");
  return annulus;
}

DomainSettings::Shape shape_of(const Domain &domain) {
  if (dynamic_cast<const Box *>(&domain) != nullptr)
    return DomainSettings::Shape::box;
  return domain.follows_front() ? DomainSettings::Shape::arm : DomainSettings::Shape::disk;
}

} // namespace spirula
