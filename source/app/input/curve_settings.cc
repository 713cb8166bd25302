#include "app/input/curve_settings.h"

#include <spirula/base/errors.h>

#include "base/parameters.h"

#include <boost/algorithm/string/replace.hpp>

namespace spirula {

void CurveSettings::declare_parameters(dealii::ParameterHandler &prm) {
  namespace patterns = dealii::Patterns;
  add_name(prm, "Kind", kind, registry<LocusMaker>(),
           "The locus to follow, on which Continuation/Parameter is solved for: where the core "
           "becomes infinite, a fold of spirals, the onset of meander, the end of the pulse, or "
           "resonant meander.");
  prm.add_parameter("Parameter", parameter,
                    "The second parameter, which is varied along the curve; it is named as "
                    "Continuation/Parameter is.");
  prm.declare_entry("Values", "", patterns::List(patterns::Double()),
                    "Its values to visit, in order, from the model's own; without any, the curve "
                    "is followed until it ends.");
  add_choice(prm, "Direction", direction, {{"up", 1}, {"down", -1}},
             "Without values, which way it goes at first.");
  prm.add_parameter("Most points", max_points, "Without values, the curve ends after so many rows.",
                    patterns::Integer(1, 99999));
}

void CurveSettings::parse_parameters(dealii::ParameterHandler &prm) {
  values = numbers_in(prm.get("Values"));
}

TwoParameters CurveSettings::parameters_in(const Settings &settings,
                                           const ContinuationSettings &continuation) const {
  ContinuationSettings varied;
  varied.parameter = parameter;
  varied.values = values;
  TwoParameters both{Scalar::omega(), continuation.parameter_in(settings)};
  try {
    both[0] = varied.parameter_in(settings);
  } catch (const InputError &error) {
    throw InputError(boost::replace_all_copy(std::string(error.what()), "Continuation/", "Curve/"));
  }
  if (both[0] == both[1])
    throw InputError(fmt::format(
        "Curve/Parameter is {}, as Continuation/Parameter is, but a curve needs two.", parameter));
  if (kind == "propagation" && !(both[0].is_coefficient() && both[1].is_coefficient()))
    throw InputError(
        "Curve/Kind = propagation needs two constants of the medium, since a pulse has no hole.");
  return both;
}

} // namespace spirula
