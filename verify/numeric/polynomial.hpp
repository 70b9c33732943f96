// Sparse polynomials with rational coefficients, in variables numbered from 0.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "base/limits.hpp"
#include "numeric/rational.hpp"

namespace pivotcert {

// A byte for each exponent, packed so that comparing words is the lexicographic order.
class Monomial {
public:
    static constexpr std::size_t capacity = limits::cell_variables.most;

    [[nodiscard]] int exponent(std::size_t variable) const {
        return static_cast<int>((words_[variable / 8] >> shift(variable)) & 0xFFU);
    }
    [[nodiscard]] Monomial with(std::size_t variable, int power) const {
        Monomial result = *this;
        result.words_[variable / 8] &= ~(std::uint64_t{0xFF} << shift(variable));
        result.words_[variable / 8] |= static_cast<std::uint64_t>(power) << shift(variable);
        return result;
    }
    // One more than the last variable that occurs.
    [[nodiscard]] std::size_t span() const;
    [[nodiscard]] int total_degree() const;

    // The caller has checked the degree limit, so no byte overflows.
    friend Monomial operator*(Monomial left, const Monomial& right) {
        for (std::size_t word = 0; word < left.words_.size(); ++word) {
            left.words_[word] += right.words_[word];
        }
        return left;
    }
    friend bool operator==(const Monomial&, const Monomial&) = default;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
    friend std::strong_ordering operator<=>(const Monomial&, const Monomial&) = default;

private:
    static std::size_t shift(std::size_t variable) { return 56 - 8 * (variable % 8); }

    std::array<std::uint64_t, capacity / 8> words_{};
};

// One entry for each variable.
using Degrees = std::vector<int>;

// Operations throw InputError when a result would pass a limit.
class Polynomial {
public:
    struct Term {
        Monomial monomial;
        Rational coefficient;

        friend bool operator==(const Term&, const Term&) = default;
    };

    Polynomial() = default;
    Polynomial(const Rational& coefficient, const Monomial& monomial = {});
    static Polynomial variable(std::size_t index);

    // From the greatest monomial to the least, none with coefficient 0.
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] bool is_zero() const { return terms_.empty(); }
    [[nodiscard]] bool is_constant() const;
    [[nodiscard]] Rational constant_term() const;
    [[nodiscard]] const Rational& leading() const { return terms_.front().coefficient; }
    [[nodiscard]] int degree(std::size_t variable) const;
    [[nodiscard]] Degrees degrees(std::size_t variables) const;
    [[nodiscard]] int total_degree() const;
    // The polynomials that multiply each power of the variable, from the 0th up.
    [[nodiscard]] std::vector<Polynomial> by_powers_of(std::size_t variable) const;
    [[nodiscard]] Polynomial substitute(std::size_t variable, const Polynomial& value) const;
    // The value at above/below, times below^degree, for a degree that is at least the variable's.
    [[nodiscard]] Polynomial at_quotient(std::size_t variable, const Polynomial& above,
                                         const Polynomial& below, int degree) const;
    // The highest power of the variable that divides it, and what is left without that.
    [[nodiscard]] int least_degree(std::size_t variable) const;
    [[nodiscard]] Polynomial without_factor(std::size_t variable) const;
    // Less its constant term, and times a factor that is not 0.
    [[nodiscard]] Polynomial without_constant(const Rational& factor) const;
    [[nodiscard]] Polynomial derivative(std::size_t variable) const;
    [[nodiscard]] Rational at(std::span<const Rational> point) const;

    Polynomial operator-() const;
    friend Polynomial operator+(Polynomial left, const Polynomial& right);
    friend Polynomial operator-(Polynomial left, const Polynomial& right);
    friend Polynomial operator*(const Polynomial& left, const Polynomial& right);
    friend bool operator==(const Polynomial&, const Polynomial&) = default;

private:
    void add_multiple(const Polynomial& other, const Term& factor);

    std::vector<Term> terms_;
};

Polynomial pow(const Polynomial& base, int exponent);

// The value in any arithmetic into which `convert` takes a coefficient.
template <class Number, class Convert>
Number evaluate(const Polynomial& polynomial, std::span<const Number> point, Convert convert) {
    std::vector<std::vector<Number>> powers(point.size());
    Number sum = convert(Rational());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        Number product = convert(coefficient);
        for (std::size_t variable = 0, end = monomial.span(); variable < end; ++variable) {
            const auto exponent = static_cast<std::size_t>(monomial.exponent(variable));
            std::vector<Number>& known = powers[variable];
            while (known.size() < exponent) {
                known.push_back(known.empty() ? point[variable] : known.back() * point[variable]);
            }
            if (exponent > 0) {
                product = product * known[exponent - 1];
            }
        }
        sum = sum + product;
    }
    return sum;
}

}  // namespace pivotcert
