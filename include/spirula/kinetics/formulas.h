#pragma once

// Parses and evaluates the formulas that a user types.

#include <spirula/kinetics/formula_graph.h>

#include <memory>
#include <string>
#include <vector>

namespace spirula {

/// Formulas in named variables, evaluated by muParser with the functions that deal.II adds to it.
/// deal.II's own wrapper takes four variables at the most, and cannot change its constants.
class Formulas {
public:
  /// A helper formula, which later ones may use by its name.
  struct Definition {
    std::string parameter, name, formula;
  };

  /// `text` has `count` formulas, with semicolons between them. Throws InputError, with a message
  /// that begins with `parameter`.
  Formulas(const std::string &parameter, const std::string &text, std::size_t count,
           const std::vector<std::string> &variables,
           const std::vector<Definition> &definitions = {});
  ~Formulas();

  /// Where the variables' values go.
  double *variables() const;

  void evaluate(double *results) const;

  /// The first so many variables differ from point to point, and the others are constants.
  GraphedFormulas graphed(std::size_t n_varying) const;

private:
  struct Parsers;
  std::unique_ptr<Parsers> parsers;
};

} // namespace spirula
