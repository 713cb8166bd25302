#pragma once

// The exact gradient of a formula, by reverse-mode differentiation of muParser's bytecode. It costs
// a few evaluations, however many variables there are.

#include <muParser.h>

#include <vector>

namespace spirula {

class FormulaGradient {
public:
  /// The parser has evaluated its formula once. Its variables lie one after another, from here on.
  FormulaGradient(const mu::Parser &parser, const double *variables);

  /// Adds the derivative by each variable to `gradient`, and returns the formula's value. At a kink
  /// or step it is that of the side which the formula takes. At a cusp it is not finite.
  double add_to(double *gradient) const;

private:
  /// The derivative of a function at x, where it has the value y.
  using Slope = double (*)(double x, double y);

  /// A function's name in muParser decides how it is differentiated.
  struct Instruction {
    enum class Function { unary, power, arctangent, choice, least, greatest, sum, mean };

    mu::SToken token;
    Function function = Function::unary;
    Slope slope = nullptr;
  };

  /// An intermediate value, with its derivatives by the one or two earlier ones that it is made of.
  struct Node {
    double value = 0;
    int left = -1, right = -1;
    double by_left = 0, by_right = 0;
    /// If it is made of a variable instead, that one's index. The derivative is `by_left`.
    int variable = -1;
    double adjoint = 0;
  };

  static Instruction instruction_for(const mu::SToken &token, const mu::Parser &parser);
  static Node combined(mu::ECmdCode operation, double a, double b);

  void evaluate() const;
  void push(const Node &node) const;
  int pop() const;
  void push_variable(const mu::SToken &token) const;
  void push_combined(mu::ECmdCode operation) const;
  void call(const Instruction &instruction) const;

  const double *variables;
  std::vector<Instruction> instructions;
  mutable std::vector<Node> nodes;
  mutable std::vector<int> stack;
};

} // namespace spirula
