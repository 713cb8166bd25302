#include <spirula/algorithms/settings.h>
#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>

namespace spirula {

void DomainSettings::declare_parameters(dealii::ParameterHandler &prm) {
  using dealii::Patterns::Double;
  add_choice(
      prm, "Shape", shape,
      {{"auto", Shape::automatic}, {"disk", Shape::disk}, {"box", Shape::box}, {"arm", Shape::arm}},
      "The domain; auto answers for the unbounded plane, on a disk or arm that is large "
      "enough.");
  add_number(prm, "Radius", radius, "The disk's radius.", Positive());
  add_number(prm, "Width", width, "The box's extent along the wall that the arm meets.",
             Positive());
  add_number(prm, "Height", height, "The box's extent across that wall.", Positive());
  add_number(prm, "Arm length", arm_length,
             "In a box or arm, the distance from the tip to the far boundary; 0 lets the program "
             "choose.",
             Double(0));
  add_choice<std::optional<Anchor>>(
      prm, "About", anchor, {{"auto", std::nullopt}, {"core", Anchor::core}, {"tip", Anchor::tip}},
      "Whether a disk or box lies about the centre of rotation or about the tip; auto takes the "
      "core if that fits in well.");
  add_number(prm, "Tip position", tip_position,
             "In a box about the tip, the share of the width that lies behind the tip; 0 keeps the "
             "whole front in the box.",
             Double(0, 0.95));
  add_number(prm, "Wall angle", wall_angle,
             "In a box about the tip, the angle in degrees at which the front's foot heads into "
             "the wall.",
             Double(-45, 45));
  add_number(prm, "Free curl", free_curl,
             "The angle in degrees by which a retracting finger may curl backwards before the wall "
             "angle starts to give way; 180 keeps the wall angle throughout.",
             Double(0.1, 180));
  add_choice(prm, "Phase condition", phase,
             {{"auto", Phase::anchored}, {"template", Phase::templated}, {"tip", Phase::tip}},
             "What holds a stationary wave on a disk or box: auto keeps the point that the domain "
             "is about at the origin, template keeps the wave nearest to its first guess, and tip "
             "pins the tip.");
}

void DomainSettings::parse_parameters(dealii::ParameterHandler & /*prm*/) {
  if (shape == Shape::automatic || shape == Shape::disk)
    arm_length = 0;
  if (shape == Shape::automatic)
    anchor.reset();
  if (phase == Phase::tip && anchor == Anchor::core)
    throw InputError("Domain/Phase condition = tip pins the tip to the origin, so Domain/About "
                     "cannot be core.");
  if (shape == Shape::box && arm_length >= height)
    throw InputError("Domain/Arm length must be less than Domain/Height, with about 20 to spare "
                     "beyond the tip.");
}

std::optional<double> DomainSettings::wall_distance() const {
  if (shape == Shape::disk)
    return radius;
  if (arm_length > 0)
    return arm_length;
  return shape == Shape::box ? std::optional(0.64 * height) : std::nullopt;
}

Closure DomainSettings::closure() const {
  Closure closure;
  closure.phase = shape == Shape::automatic ? Phase::anchored : phase;
  closure.wall_angle = wall_angle * pi / 180;
  closure.free_curl = free_curl * pi / 180;
  return closure;
}

void MeshSettings::declare_parameters(dealii::ParameterHandler &prm) {
  using dealii::Patterns::Double;
  using dealii::Patterns::Integer;
  prm.add_parameter("Degree", degree, "The elements' polynomial degree.",
                    Integer(1, Element::max_degree));
  add_number(prm, "Tolerance", tolerance,
             "The relative error allowed in omega, or in the task's own result.",
             Double(1e-12, 0.5));
  add_choice(prm, "Refinement", refinement, refinement_choices,
             "Which cells to split: by their share of the error in omega, by Kelly's indicator, by "
             "their distance from the tip, or all.");
  add_number(prm, "Cell size", cell_size,
             "If above zero, refinement starts from a uniform mesh of about this spacing, and "
             "Resolution is not used for it.",
             Double(0));
  add_number(prm, "Resolution", resolution,
             "How well the fields are resolved everywhere, for the picture: the size allowed of a "
             "cell's highest modes, relative to the wave's amplitude.",
             Double(1e-8, 0.1));
  prm.add_parameter("Most unknowns", max_unknowns,
                    "A run that needs more unknowns than this ends without a result.",
                    Integer(100, 1000000000));
  prm.add_parameter("Most cycles", max_cycles,
                    "A run that needs more cycles of refinement than this ends without a result.",
                    Integer(1, 1000));
}

Wave Settings::blank_wave() const {
  Wave wave;
  wave.medium = model.medium;
  wave.sense = model.sense;
  wave.boundary = boundary;
  static_cast<Tuning &>(wave.scalars) = model.tuning;
  wave.retune();
  return wave;
}

std::string Settings::name_of(const Scalar &parameter) const {
  return parameter.kind == Scalar::Kind::constant ? model.medium->constants[parameter.index].name
                                                  : "excitability";
}

} // namespace spirula
