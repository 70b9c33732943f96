// The expressions that a written proof shows: polynomials in named variables, and the model's
// formulas without its own names.
#pragma once

#include <string>
#include <vector>

#include "model/case.hpp"
#include "report/proof/factored.hpp"

namespace pivotcert::report {

// `variables` has an expression for each variable that occurs.
Expr polynomial_formula(const Polynomial& polynomial, const std::vector<Expr>& variables);
Expr factored_formula(const Factored& value, const std::vector<Expr>& variables);
// "a <= b + c" for b + c - a >= 0.
Expr condition_formula(const Polynomial& polynomial, Relation to_zero,
                       const std::vector<Expr>& variables);

// With the model's definitions put in, and the case's left as calls. Null if that is long.
Expr in_the_cases_terms(const Expr& expression);

// The calls of the case's piecewise functions on a plain variable, however deep in a definition.
std::vector<Expr> piecewise_calls(const Case& subject, const Obligation& obligation,
                                  const Expr& goal);

}  // namespace pivotcert::report
