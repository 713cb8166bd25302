#include <spirula/algorithms/critical_point.h>
#include <spirula/algorithms/domain.h>
#include <spirula/algorithms/seeds.h>
#include <spirula/base/errors.h>
#include <spirula/base/progress.h>
#include <spirula/geometry/arm.h>

namespace spirula {

namespace {

double unit_of(const Wave &finger) {
  return finger.diffusion(0) / finger.frame().velocity.norm();
}

std::optional<Wave> with_length(std::optional<Wave> finger, const double length,
                                const Scalar &parameter, Study &study) {
  for (double next = 0; finger && next != length;) {
    next = std::min(length, 3.5 * finger->geometry().reach());
    finger = solved_on(*finger, std::make_shared<Arm>(next, unit_of(*finger), finger->sense),
                       Closure().exchanging(parameter, *finger, Scalar::omega(), 0), study);
  }
  return finger;
}

Wave required(const std::optional<Wave> &finger, const Scalar &parameter,
              const Settings &settings) {
  if (!finger)
    throw NoResult(fmt::format("No value of {} was found at which a finger neither curls nor "
                               "retracts. Start from constants closer to that, or choose a "
                               "Continuation/Parameter that weakens the medium.",
                               settings.name_of(parameter)));
  return *finger;
}

} // namespace

std::optional<Wave> straight_finger(const Scalar &parameter, const std::optional<double> length,
                                    Study &study) {
  const std::optional<Wave> seed = seed_finger(parameter, study);
  return seed ? with_length(seed, length.value_or(60 * unit_of(*seed)), parameter, study) : seed;
}

CriticalPoint find_critical_point(const Scalar &parameter, const double tolerance,
                                  const Settings &settings,
                                  const std::function<void(const Estimated &)> &after_cycle) {
  Study study(settings);
  study.settings.boundary.activator = ActivatorCondition::neumann;
  const DomainSettings &domain = settings.domain;
  Wave finger =
      required(straight_finger(parameter, domain.wall_distance(), study), parameter, settings);
  Goal goal{parameter, domain.closure().exchanging(parameter, finger, Scalar::omega(), 0),
            tolerance};
  if (!domain.is_plane()) {
    if (domain.shape == DomainSettings::Shape::box)
      finger = required(
          solved_on(finger, geometry_about(Anchor::tip, finger.sense, domain), goal.closure, study),
          parameter, settings);
    const Estimated result = refine(finger, goal, study, after_cycle);
    return {result.wave.scalars[parameter], result.error, result};
  }

  // The wall's effect is a series in 1/length that starts with the square. Each doubling of the
  // length removes a term, and the last term removed serves as the error.
  goal.tolerance = tolerance / 3;
  std::vector<double> values;
  for (unsigned int doubling = 0; doubling < 10; ++doubling) {
    const Estimated result = refine(finger, goal, study, after_cycle);
    values.push_back(result.wave.scalars[parameter]);
    if (const std::size_t n = values.size(); n >= 3) {
      const double coarse = (4 * values[n - 2] - values[n - 3]) / 3;
      const double fine = (4 * values[n - 1] - values[n - 2]) / 3;
      const double limit = (8 * fine - coarse) / 7;
      const double error = std::abs(limit - fine) + 2 * result.error;
      if (error <= tolerance * std::abs(limit))
        return {limit, error, result};
    }
    finger = required(with_length(finger, 2 * finger.geometry().reach(), parameter, study),
                      parameter, settings);
  }
  throw NoResult("The critical value did not settle as the arm grew. Loosen Mesh/Tolerance.");
}

} // namespace spirula
