// A value N/D. D is a product of factors that the path knows to be positive, so N has its sign.
#pragma once

#include "check/kernel/polynomial.hpp"

namespace pivotcert::check {

// A factor is listed as often as its power says.
using Factors = std::vector<Polynomial>;

inline Factors product(Factors a, const Factors& b) {
    a.insert(a.end(), b.begin(), b.end());
    LIMIT(a.size() <= max_degree * max_variables, "degree of a denominator");
    return a;
}

// What is left of `a` after cancelling what it has in common with `b`.
inline Factors cancel(Factors a, const Factors& b) {
    for (const Polynomial& factor : b) {
        if (const auto same = std::ranges::find(a, factor); same != a.end()) {
            a.erase(same);
        }
    }
    return a;
}

inline Polynomial times(Polynomial result, const Factors& factors) {
    for (const Polynomial& factor : factors) {
        result = result * factor;
    }
    return result;
}

struct Value {
    Polynomial numerator;
    Factors factors;

    [[nodiscard]] Polynomial denominator() const { return times(Rational(1), factors); }
    bool operator==(const Value& other) const {
        return numerator == other.numerator && std::ranges::is_permutation(factors, other.factors);
    }
    Value operator-() const { return {-numerator, factors}; }
    Value operator-(const Value& other) const {
        return factors == other.factors ? Value{numerator - other.numerator, factors}
                                        : *this + -other;
    }
    Value operator+(const Value& other) const {
        if (factors == other.factors) {
            return {numerator + other.numerator, factors};
        }
        const Factors missing = cancel(other.factors, factors);
        return {times(numerator, missing) + times(other.numerator, cancel(factors, other.factors)),
                product(factors, missing)};
    }
    Value operator*(const Value& other) const {
        return {numerator * other.numerator, product(factors, other.factors)};
    }
    [[nodiscard]] Value power(size_t exponent) const {
        Value result{numerator.power(exponent)};
        for (size_t i = 0; i < exponent; ++i) {
            result.factors = product(std::move(result.factors), factors);
        }
        return result;
    }
    // The path knows that the divisor has this sign, which is not zero.
    [[nodiscard]] Value divided_by(const Value& divisor, Signs sign) const {
        const Polynomial scale =
            Rational((sign == positive ? 1 : -1) / abs(divisor.numerator.leading()));
        return {times(numerator * scale, cancel(divisor.factors, factors)),
                product(cancel(factors, divisor.factors),
                        divisor.numerator.is_constant() ? Factors{}
                                                        : Factors{divisor.numerator * scale})};
    }
};

}  // namespace pivotcert::check
