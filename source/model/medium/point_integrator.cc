#include "model/medium/point_integrator.h"

#include "base/library_versions.h"
#include "model/medium/point_kinetics.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>

namespace spirula {

/// The functions return 1 where a shorter step may help.
struct PointIntegrator::Cvode {
  static int rates(double /*time*/, N_Vector state, N_Vector result, void *owner) {
    const auto &self = *static_cast<const PointIntegrator *>(owner);
    self.medium.rates(NV_DATA_S(state), self.coefficients, NV_DATA_S(result));
    return are_finite(dealii::ArrayView<double>(NV_DATA_S(result), self.state.size())) ? 0 : 1;
  }

  static int jacobian(double /*time*/, N_Vector state, N_Vector /*rates*/, SUNMatrix result,
                      void *owner, N_Vector /*work*/, N_Vector /*work*/, N_Vector /*work*/) {
    const auto &self = *static_cast<const PointIntegrator *>(owner);
    const std::size_t n = self.state.size();
    const PointJacobian entries(self.medium, self.coefficients,
                                {NV_DATA_S(state), NV_DATA_S(state) + n});
    for (std::size_t k = 0; k < n * n; ++k)
      SM_DATA_D(result)[k] = entries(k % n, k / n);
    return entries.is_finite() ? 0 : 1;
  }

  static int error_weights(N_Vector state, N_Vector weights, void *owner) {
    // A concentration can matter far below its span, so next to zero less is allowed. Without a
    // floor, a steep switch's foot would be followed through hundreds of decades.
    constexpr double tolerance = 1e-5, least_share = 1e-4, rounding = 1e-12;
    const auto &self = *static_cast<const PointIntegrator *>(owner);
    for (std::size_t i = 0; i < self.state.size(); ++i) {
      const double size = std::abs(NV_DATA_S(state)[i]), span = self.high[i] - self.low[i];
      const double allowed = tolerance * std::clamp(size, least_share * span, span) +
                             rounding * size + negligible_amount;
      // Nothing is known yet of the units of a species that has not moved.
      NV_DATA_S(weights)[i] = span > 0 ? 1 / allowed : negligible_amount;
    }
    return 0;
  }

  SUNContext context = nullptr;
  void *memory = nullptr;
  N_Vector state = nullptr, signs = nullptr;
  SUNMatrix matrix = nullptr;
  SUNLinearSolver solver = nullptr;
};

PointIntegrator::PointIntegrator(const Medium &medium, const Coefficients &coefficients,
                                 const State &start, const double first_step)
    : state(start), medium(medium), coefficients(coefficients), low(start), high(start),
      cvode(std::make_unique<Cvode>()) {
  auto &[context, memory, vector, signs, matrix, solver] = *cvode;
  const auto n = static_cast<sunindextype>(start.size());
  SUNContext_Create(SPIRULA_SUNDIALS_ALONE, &context);
  vector = N_VMake_Serial(n, state.data(), context);
  matrix = SUNDenseMatrix(n, n, context);
  solver = SUNLinSol_Dense(vector, matrix, context);
  memory = CVodeCreate(CV_BDF, context);
  SPIRULA_SILENCE_CVODE(memory, context);
  CVodeInit(memory, Cvode::rates, 0, vector);
  CVodeSetUserData(memory, this);
  CVodeWFtolerances(memory, Cvode::error_weights);
  CVodeSetLinearSolver(memory, solver, matrix);
  CVodeSetJacFn(memory, Cvode::jacobian);
  CVodeSetInitStep(memory, first_step);

  // A species that has only begun to move allows very little.
  constexpr int most_failures_in_step = 30;
  CVodeSetMaxErrTestFails(memory, most_failures_in_step);
  signs = N_VClone(vector);
}

/// As a population does. No orbit then crosses zero, and beyond it the kinetics may blow up.
bool PointIntegrator::stays_at_zero(const std::size_t species) const {
  State without = state, rates(state.size());
  without[species] = 0;
  medium.rates(without.data(), coefficients, rates.data());
  return rates[species] == 0;
}

PointIntegrator::~PointIntegrator() {
  CVodeFree(&cvode->memory);
  SUNLinSolFree(cvode->solver);
  SUNMatDestroy(cvode->matrix);
  N_VDestroy(cvode->signs);
  N_VDestroy(cvode->state);
  SUNContext_Free(&cvode->context);
}

bool PointIntegrator::step() {
  constexpr double near_zero = 1e-3;
  for (std::size_t i = 0; i < state.size(); ++i) {
    const bool keeps_sign =
        state[i] != 0 && std::abs(state[i]) < near_zero * (high[i] - low[i]) && stays_at_zero(i);
    NV_DATA_S(cvode->signs)[i] = keeps_sign ? std::copysign(1., state[i]) : 0;
  }
  CVodeSetConstraints(cvode->memory, N_VMaxNorm(cvode->signs) > 0 ? cvode->signs : nullptr);

  const double before = time;
  if (CVode(cvode->memory, std::numeric_limits<double>::max() / 4, cvode->state, &time,
            CV_ONE_STEP) < 0)
    return false;
  for (std::size_t i = 0; i < state.size(); ++i) {
    low[i] = std::min(low[i], state[i]);
    high[i] = std::max(high[i], state[i]);
  }
  return time > before;
}

bool PointIntegrator::is_as(const State &earlier) const {
  constexpr double share_of_span = 1e-6, rounding = 1e-13;
  for (std::size_t i = 0; i < state.size(); ++i)
    if (std::abs(state[i] - earlier[i]) >
        share_of_span * (high[i] - low[i]) + rounding * std::abs(state[i]))
      return false;
  return true;
}

} // namespace spirula
