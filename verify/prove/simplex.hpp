// A dual simplex method for programs with few columns and many rows, in doubles or in rationals.
// A general solver's set-up would cost more than these small programs, and could not be exact.
//
// The point x = 0 has the least cost, but breaks some rows. Each pivot takes a broken row, or a
// negative x, and moves to the cheapest point that mends it, keeping as many quantities at 0 as
// there are columns. The cost only rises, so the first point that breaks nothing is optimal. If no
// move can mend a row, its expression in the zero quantities is a proof that there is no solution.
// Only the few basic columns are stored, and rows are priced from a shortlist, so a pivot costs
// little however many rows there are.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "numeric/rational.hpp"

namespace pivotcert {

// Minimise the sum of x, subject to x >= 0 and, in each row, the sum of x[j]*columns[j] <= limit.
template <class Number>
struct Program {
    std::vector<std::vector<Number>> columns;
    std::vector<Number> limits;
};

enum class Feasibility : std::uint8_t { feasible, infeasible, unknown };

template <class Number>
struct Solution {
    Feasibility feasibility = Feasibility::unknown;
    std::vector<Number> x;
    // Rows with their weights: the dual solution, or Farkas's proof that there is no x.
    std::vector<std::pair<std::size_t, Number>> dual;
};

Solution<double> solve(const Program<double>& program);
Solution<Rational> solve(const Program<Rational>& program);

}  // namespace pivotcert
