// A function of the case as one formula without branches on each stretch of an interval, and the
// derivatives of those formulas by the rules of coq/Calculus.v. Nothing here is trusted: Coq checks
// that the formulas agree with the function, and that the derivatives are right.
#pragma once

#include "language/expression.hpp"

namespace pivotcert::report {

// The interval, cut wherever a function that the formula calls changes its piece. Neighbours share
// their end.
std::vector<Range> stretches_of(const Expr& formula, const Range& interval);

// The formula with the pieces that it takes at the point, and without calls that depend on variable
// 0. Throws InputError if it has an operation that has no rule, such as a cube root.
Expr without_branches(const Expr& formula, const std::vector<double>& point);

// By variable 0, of a formula without branches.
class Differentiation {
public:
    Expr of(const Expr& formula);
    // What the rules have needed so far: divisors are not 0, and radicands and the arguments of
    // logarithms are positive.
    [[nodiscard]] const std::vector<Expr>& conditions() const { return conditions_; }

private:
    Expr by_rule(const Expr& formula);

    std::map<Expr, Expr> known_;
    std::vector<Expr> conditions_;
};

bool reads_variable(const Expression& formula, std::size_t variable);

}  // namespace pivotcert::report
