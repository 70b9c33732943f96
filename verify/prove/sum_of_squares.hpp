// Writing a polynomial as a sum of squares, which proves it non-negative even where it is 0 along a
// curve. For a list m of monomials, the polynomial is m'Gm for all symmetric matrices G in an
// affine space, and it is a sum of squares if one of them is positive semidefinite. Such a G is
// sought in floating point by reflecting in both sets in turn (the Douglas-Rachford method),
// rounded to simple rationals, put back into the affine space exactly, and factored exactly.
#pragma once

#include <vector>

#include "numeric/polynomial.hpp"

namespace pivotcert {

// Polynomials whose squares, with positive weights, add up to it. Empty if none were found.
std::vector<Polynomial> sum_of_squares(const Polynomial& polynomial, std::size_t variables);

}  // namespace pivotcert
