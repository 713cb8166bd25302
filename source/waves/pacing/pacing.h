#pragma once

// Paces a cable at one end, at ever finer resolution until the figures meet a tolerance.

#include "base/context.h"
#include "waves/pacing/beats.h"

namespace spirula {

/// The subsection `Pace`.
struct PaceSettings {
  std::vector<double> cycle_lengths;
  unsigned int n_beats = 10;
  double length = 0;

  /// If `Mesh/Tolerance` is not set.
  static constexpr const char *usual_tolerance = "0.001";

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler &prm);
};

struct Pacing {
  Recording recording;
  /// So many for each cycle length in turn, or else one.
  std::vector<Beat> beats;
  /// The most that the mesh had.
  std::size_t n_nodes = 0;
};

/// Sees the cable after each step, and may ask for more time than the beats need.
using CableObserver = std::function<bool(const Cable &cable)>;

/// At one accuracy, and so with no error bars. Throws NoResult if the steps fail.
Pacing paced_once(const ModelSettings &model, const Excitability &medium,
                  const PaceSettings &settings, double accuracy, Context &context,
                  const CableObserver &observe = {});

/// Each error is the change from the resolution before. The tolerance is for the last beat that is
/// conducted. Throws NoResult if it is not met.
Pacing paced(const ModelSettings &model, const Excitability &medium, const PaceSettings &settings,
             double tolerance, Context &context);

/// Why a beat has no duration, as a sentence.
std::string account_of(const Beat &beat, const Pacing &pacing, const Excitability &medium);

} // namespace spirula
