// An exact solution of a program that has no room to spare, guided by one in floating point.
//
// Rounding a solution in doubles would break the rows that it meets with equality, and the simplex
// method in rationals is too slow for the whole program. So doubles only guess which columns are
// used. The program on those is solved exactly, at first with only the rows that the guess leaves
// in doubt. Any row that is in doubt at the new solution is added, until none is.
#pragma once

#include <cstdint>
#include <functional>

#include "prove/simplex.hpp"

namespace pivotcert {

using ExactEntry = std::function<Rational(std::size_t column, std::size_t row)>;

struct GuidedSolution {
    // Empty if none was found.
    std::vector<Rational> x;
    // Then, rows whose weighted sum seems to rule out any solution.
    std::vector<std::pair<std::size_t, double>> obstacle;
};

// The first `precise_rows` of `rough` hold the entries to full relative precision, unless they
// underflow. Each limit is 0 or -1. The solution keeps the rows with limit 0 at most 0, and the
// others below 0.
GuidedSolution solve_exactly(Program<double> rough, const ExactEntry& entry,
                             std::size_t precise_rows = SIZE_MAX);

}  // namespace pivotcert
