// Polynomials as a person would write them: whole coefficients, and the plain factors taken out.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "numeric/polynomial.hpp"

namespace pivotcert::report {

// scale times the product of the factors' powers.
struct Factored {
    Rational scale;
    std::vector<std::pair<Polynomial, int>> factors;

    [[nodiscard]] Polynomial expanded() const;
};

// The largest rational of which all are whole multiples, or 1 if all are 0.
Rational common_measure(std::span<const Rational> numbers);
// The same of the coefficients.
Rational content_of(const Polynomial& polynomial);
// Whether its terms are few enough, and its coefficients short enough, to be worth reading.
bool is_short(const Polynomial& polynomial);

// Takes out the likely factors, those that are linear in one variable, and a square. What is left
// need not be irreducible. Each factor has whole coefficients without a common divisor.
Factored factored(const Polynomial& polynomial, const std::vector<Polynomial>& likely = {});

}  // namespace pivotcert::report
