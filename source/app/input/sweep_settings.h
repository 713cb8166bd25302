#pragma once

// The grid of a sweep, and the assignments that make each of its cases.

#include "app/io/parameter_catalogue.h"
#include "model/medium/model_settings.h"

namespace spirula {

/// The subsection `Sweep`.
struct SweepSettings {
  struct Axis {
    /// As it was typed: a constant's name, or a parameter's path.
    std::string name;
    std::vector<std::string> values;
    /// One of the two.
    std::optional<unsigned int> constant;
    std::string path;
    /// Whether it is a variable of a cell model, and so one more entry in the list at that path.
    bool is_in_cell = false;
  };

  static constexpr std::size_t max_cases = 100000;

  std::string task = "spiral";
  std::string grid;
  unsigned int ranks_per_case = 1;
  double time_limit = 0;
  /// The last one changes fastest from case to case.
  std::vector<Axis> axes;

  std::size_t n_cases() const;
  /// Its place on each axis.
  std::vector<std::size_t> places_of(std::size_t number) const;
  /// On top of the sweep's own parameters.
  ParameterValues changes_for(std::size_t number, const ModelSettings &model,
                              const ParameterValues &values) const;
  /// The names of those whose value has no effect on a case.
  std::vector<std::string> idle_axes_in(std::size_t number, const ModelSettings &model,
                                        const ParameterValues &values) const;
  /// Throws InputError for an axis that has no effect on any case. Returns a warning for each that
  /// has none on some.
  std::vector<std::string> review_axes(const ModelSettings &model,
                                       const ParameterValues &values) const;

  /// Makes the axes from the grid. `check` throws InputError for a value that a path cannot take,
  /// as this does for any other fault.
  void
  read_grid(const ModelSettings &model, const ParameterCatalogue &catalogue,
            const std::function<void(const std::string &path, const std::string &value)> &check);

  void declare_parameters(dealii::ParameterHandler &prm);
  void parse_parameters(dealii::ParameterHandler & /*prm*/) const {}
};

} // namespace spirula
