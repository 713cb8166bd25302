#include "waves/motions/first_coarseness.h"

#include "model/medium/plane_wave.h"
#include "numerics/refinement/refinement.h"

namespace spirula {

namespace {

class PlaneFront : public Approximation {
public:
  explicit PlaneFront(const FrontScales &scales)
      : scales(scales), way(way_in_cells * scales.finest_cell(1)), speed(speed_with(1)) {}

  ErrorBar solve_and_estimate() override {
    const double coarser = std::exchange(speed, speed_with(coarseness / FrontScales::refinement));
    return {coarser > 0 ? std::abs(speed - coarser) : infinity};
  }
  double allowed_error() const override {
    constexpr double share_of_speed = 0.035;
    return share_of_speed * speed;
  }
  bool refine_mesh() override {
    coarseness /= FrontScales::refinement;
    return true;
  }

  double coarseness = 1;

private:
  static constexpr double way_in_cells = 24;

  /// The first front beyond a place. Negative if there is none.
  double front_beyond(const double place, const Sheet &strip) const {
    constexpr unsigned int n_points = 1000;
    const Medium &medium = *scales.wave.medium;
    std::vector<Point> points;
    for (unsigned int k = 0; k < n_points; ++k)
      points.emplace_back(place + way / 2 * k / n_points, 0);
    const Matrix values = strip.sample(points, {medium.activator});
    TimeSeries profile;
    for (unsigned int k = 0; k < n_points; ++k)
      profile.add(points[k][0], {values(k, 0)});
    const std::vector<double> places =
        profile.crossings(0, scales.level, -medium.plane_wave->upstroke_sign);
    return places.empty() ? -1 : places[0];
  }

  /// Over the last two thirds of its way. It is not positive for a front that is blocked.
  double speed_with(const double chosen) const {
    constexpr int finest_level = 1;
    // A front that has not gone this share of the way in a third of the time is blocked.
    constexpr double moved_share = 0.05;
    const double tile = 2 * scales.finest_cell(chosen);
    Sheet strip(MPI_COMM_SELF, Window::over({-way / 4, 0}, {way * 5 / 4, tile}, tile),
                scales.criteria(chosen, finest_level),
                pointwise(scales.wave.medium->n_species() + 1, [&](const Point &point) {
                  return scales.state_in_cycle(-point[0] / scales.speed, scales.cycle);
                }));
    SheetStepper stepper = scales.stepper(chosen);
    const double n_strides = std::ceil(way / 3 / scales.speed / stepper.stride());
    std::array<double, 3> places{};
    double last = 0;
    for (double &place : places) {
      for (double k = 0; k < n_strides; ++k)
        if (!stepper.take_stride(strip))
          return 0;
      last = place = front_beyond(last + moved_share * way, strip);
    }
    return places[0] > 0 && places[1] > 0
               ? (places[2] - places[0]) / (2 * n_strides * stepper.stride())
               : 0;
  }

  const FrontScales &scales;
  const double way;
  double speed;
};

} // namespace

double first_coarseness(const FrontScales &scales) {
  // Beyond these, a spiral would take hundreds of times as long.
  constexpr unsigned int most_cycles = 5;
  if (!scales.wave.medium->plane_wave->has_wave() || scales.wave.excitation->is_phase_wave)
    return 1;
  PlaneFront front(scales);
  return converge(front, most_cycles) || front.allowed_error() > 0 ? front.coarseness : 1;
}

} // namespace spirula
