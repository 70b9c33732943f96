// A claim that is tight along a whole slanted face or diagonal needs the exact cofactor as its
// multiplier, whatever its degree. Dividing finds it.
#pragma once

#include <optional>

#include "prove/cell.hpp"

namespace pivotcert {

struct Division {
    Polynomial quotient;
    // Free of one variable of the divisor.
    Polynomial remainder;
};

// Divides in a variable that occurs in the divisor only as a multiple of itself. Gives nothing if
// there is none, or if the result would be too large to use.
std::optional<Division> divide(const Polynomial& dividend, const Polynomial& divisor,
                               std::size_t variables);

// The quotient, if the division leaves nothing.
std::optional<Polynomial> exact_quotient(const Polynomial& dividend, const Polynomial& divisor);

// A polynomial whose square divides this one, as large as a little work finds it; or a constant.
// A claim that is tight on a whole surface inside its domain has such a factor.
Polynomial repeated_factor(const Polynomial& polynomial, std::size_t variables);

}  // namespace pivotcert
