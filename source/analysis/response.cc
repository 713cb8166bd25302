#include <spirula/analysis/response.h>
#include <spirula/analysis/stability.h>
#include <spirula/frozen/adjoint.h>
#include <spirula/frozen/domain.h>

namespace spirula {

namespace {

/// A matrix among the species times the fields, node by node.
Vector mixed(const Wave &wave, const Matrix &matrix) {
  const Space &space = *wave.space;
  Matrix values = space.make_cell_values(), products = values;
  Vector result = space.make_vector();
  wave.fields.update_ghost_values();
  for (unsigned int cell = 0; cell < space.n_cells(); ++cell) {
    space.read(cell, wave.fields, values);
    matrix.mmult(products, values);
    space.write(cell, products, result);
  }
  return result;
}

Response::Drift drift_of(const Wave &wave, const std::vector<double> &mobility,
                         const SolverSettings &settings) {
  Linearisation linear(wave);
  // The integrals of the test functions with M (∂/∂x + i ∂/∂y) W, whose eigenvalue is iω.
  const auto shifts_of = [&](const Vector &fields) {
    return ComplexVector{linear.form.derivative(fields, wave.scalars, Scalar::velocity(0)),
                         linear.form.derivative(fields, wave.scalars, Scalar::velocity(1))};
  };
  const auto shifts = [&](const std::vector<double> &factors) {
    Vector fields = wave.space->by_species(factors);
    fields.scale(wave.fields);
    return shifts_of(fields);
  };
  const ComplexVector translation = shifts(std::vector<double>(mobility.size(), 1.));

  linear.jacobian.transpose();
  linear.mass.transpose();
  // Inverse iteration, from a shift just off iω so that the system is not singular.
  constexpr double detuning = 2e-3;
  constexpr unsigned int n_iterations = 7;
  ShiftInvert inverse(linear.jacobian, linear.mass, wave.omega() * Complex(detuning, 1), settings);
  ComplexVector adjoint = translation;
  adjoint.imaginary *= -1;
  for (unsigned int iteration = 0; iteration < n_iterations; ++iteration) {
    adjoint = inverse(adjoint);
    adjoint = scaled(adjoint, 1. / bilinear(adjoint, translation));
  }

  const Complex pull = bilinear(adjoint, shifts(mobility));
  const double tension = bilinear(adjoint, shifts_of(mixed(wave, wave.diffusion()))).real();
  wave.space->make_continuous(adjoint.real);
  wave.space->make_continuous(adjoint.imaginary);
  return {adjoint, Point(-pull.real(), pull.imag()), tension};
}

} // namespace

Response response_of(const Wave &wave, const Closure &closure, const std::vector<double> &mobility,
                     const SolverSettings &settings) {
  Adjoint problem(wave, closure, wave.space->element.degree, settings);
  const BorderedVector adjoint = problem.solve(problem.gradient_of(Scalar::omega()));
  Response response{adjoint.field, {}, std::nullopt};
  for (unsigned int k = 0; k < wave.scalars.constants.size(); ++k)
    response.sensitivities.push_back(
        -adjoint.dot(problem.system.derivative(wave, Scalar::constant(k))));
  if (wave.domain().has_unknown(Scalar::velocity(1)))
    response.drift = drift_of(wave, mobility, settings);
  return response;
}

} // namespace spirula
