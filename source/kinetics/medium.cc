#include <spirula/kinetics/medium.h>

namespace spirula {

namespace {

/// For kinetics that know one point at a time only, as do plugins built with version 0.1.
class PointByPoint : public BatchedKinetics {
public:
  explicit PointByPoint(const std::shared_ptr<const Kinetics> &kinetics)
      : kinetics(kinetics), n_species(kinetics->species().size()) {}

  std::vector<Coupling> jacobian_couplings() const override { return every_coupling_of(n_species); }

  void rates_of_batch(const std::size_t n_points, const Rows<const double> states,
                      const double *constants, const Rows<double> rates) const override {
    call(&Kinetics::rates, n_species, n_points, states, constants, rates);
  }

  void jacobians_of_batch(const std::size_t n_points, const Rows<const double> states,
                          const double *constants, const Rows<double> entries) const override {
    call(&Kinetics::jacobian, n_species * n_species, n_points, states, constants, entries);
  }

private:
  void call(decltype(&Kinetics::rates) function, const std::size_t n_results,
            const std::size_t n_points, const Rows<const double> states, const double *constants,
            const Rows<double> results) const {
    std::vector<double> state(n_species), result(n_results);
    for (std::size_t k = 0; k < n_points; ++k) {
      for (std::size_t i = 0; i < n_species; ++i)
        state[i] = states[i][k];
      ((*kinetics).*function)(state.data(), constants, result.data());
      for (std::size_t i = 0; i < n_results; ++i)
        results[i][k] = result[i];
    }
  }

  std::shared_ptr<const Kinetics> kinetics;
  unsigned int n_species;
};

void excite(double *row, const std::size_t n_points, const Tuning &tuning) {
  if (const double factor = tuning.excitability; factor != 1)
    std::transform(row, row + n_points, row, [factor](const double x) { return factor * x; });
}

} // namespace

Medium::Medium(const std::shared_ptr<const Kinetics> &kinetics, const double usual_diffusion)
    : kinetics(kinetics), constants(kinetics->constants()), first_diffusion(constants.size()),
      batched(std::dynamic_pointer_cast<const BatchedKinetics>(kinetics)) {
  for (const std::string &name : kinetics->species())
    constants.push_back({"D_" + name, usual_diffusion, "", constants.size() == first_diffusion});
  if (!batched)
    batched = std::make_shared<PointByPoint>(kinetics);
  couplings = batched->jacobian_couplings();
}

void Medium::rates(const std::size_t n_points, const Rows<const double> states,
                   const Tuning &tuning, const Rows<double> rates) const {
  batched->rates_of_batch(n_points, states, tuning.constants.data(), rates);
  excite(rates[0], n_points, tuning);
}

void Medium::jacobians(const std::size_t n_points, const Rows<const double> states,
                       const Tuning &tuning, const Rows<double> entries) const {
  batched->jacobians_of_batch(n_points, states, tuning.constants.data(), entries);
  for (std::size_t k = 0; k < couplings.size(); ++k)
    if (couplings[k][0] == 0)
      excite(entries[k], n_points, tuning);
}

} // namespace spirula
