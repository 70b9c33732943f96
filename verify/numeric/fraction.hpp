// A polynomial over a product of factors known to be positive, so that its sign is its numerator's.
// Nothing is cancelled beyond what the certificate format prescribes: the checker must arrive at
// the same polynomials.
#pragma once

#include <optional>
#include <vector>

#include "numeric/polynomial.hpp"

namespace pivotcert {

class Fraction {
public:
    Fraction(Polynomial numerator = {}) : numerator_(std::move(numerator)) {}

    [[nodiscard]] const Polynomial& numerator() const { return numerator_; }
    [[nodiscard]] Polynomial denominator() const { return expand(factors_); }
    [[nodiscard]] bool is_polynomial() const { return factors_.empty(); }
    [[nodiscard]] std::optional<Rational> rational() const;
    // Another numerator over the same factors.
    [[nodiscard]] Fraction with_numerator(Polynomial numerator) const;
    // `sign` is that of the divisor, and not zero.
    [[nodiscard]] Fraction divided_by(const Fraction& divisor, Sign sign) const;
    [[nodiscard]] Fraction power(int exponent) const;

    Fraction operator-() const { return with_numerator(-numerator_); }
    friend Fraction operator+(const Fraction& left, const Fraction& right);
    friend Fraction operator-(const Fraction& left, const Fraction& right) { return left + -right; }
    friend Fraction operator*(const Fraction& left, const Fraction& right);

private:
    struct Factor {
        Polynomial base;
        int power;
    };
    using Factors = std::vector<Factor>;

    static Polynomial expand(const Factors& factors);
    static Factors product(Factors left, const Factors& right);
    // What remains of `left` after cancelling against `right`.
    static Factors beyond(const Factors& left, const Factors& right);

    Polynomial numerator_;
    Factors factors_;
};

}  // namespace pivotcert
