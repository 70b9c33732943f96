// At a tight corner the slack is a quadratic form, and Bernstein coefficients prove it
// non-negative only if its cross terms are. A well-chosen square absorbs the others.
#pragma once

#include <optional>

#include "prove/multipliers.hpp"

namespace pivotcert {

// An affine function of `variables` that is 0 at the corner, and whose square the dual takes
// for negative. Later rounds give finer coefficients.
std::optional<Polynomial> helpful_square(const DualMoments& dual, const Box& box,
                                         const std::vector<std::size_t>& variables,
                                         const Point& corner, int round);

}  // namespace pivotcert
