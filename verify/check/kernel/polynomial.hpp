// Polynomials with rational coefficients, kept as integers over one denominator so that their
// arithmetic needs few gcds. The form is canonical: equal polynomials have equal members.
#pragma once

#include <array>
#include <cstring>
#include <utility>

#include "check/kernel/numbers.hpp"

namespace pivotcert::check {

inline constexpr size_t max_variables = 48;
inline constexpr size_t max_degree = 200;

// The exponents of v0, v1, ...
using Monomial = std::array<std::uint8_t, max_variables>;

struct Term {
    Monomial monomial;
    Integer numerator;

    bool operator==(const Term&) const = default;
};

class Polynomial {
public:
    Polynomial() = default;
    // Implicit, so that formulas can mix numbers and polynomials.
    Polynomial(const Rational& coefficient, const Monomial& monomial = {})
        : denominator_(coefficient.get_den()) {
        if (coefficient != 0) {
            terms_.push_back({monomial, coefficient.get_num()});
        }
    }
    static Polynomial variable(size_t index) {
        LIMIT(index < max_variables, "variables in a cell");
        Monomial monomial{};
        monomial.at(index) = 1;
        return {1, monomial};
    }

    // The greatest monomial comes first. No numerator is 0, and their denominator is positive.
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] bool is_zero() const { return terms_.empty(); }
    [[nodiscard]] bool is_constant() const { return is_zero() || terms_[0].monomial == Monomial{}; }
    [[nodiscard]] Rational coefficient(const Term& term) const {
        Rational result(term.numerator, denominator_);
        result.canonicalize();
        return result;
    }
    [[nodiscard]] Rational leading() const { return is_zero() ? 0 : coefficient(terms_[0]); }
    [[nodiscard]] Rational constant() const {
        return is_zero() || terms_.back().monomial != Monomial{} ? 0 : coefficient(terms_.back());
    }
    [[nodiscard]] Monomial degrees() const {
        Monomial result{};
        for (const Term& term : terms_) {
            for (size_t v = 0; v < max_variables; ++v) {
                result[v] = std::max(result[v], term.monomial[v]);
            }
        }
        return result;
    }

    // For k*L + d with k != 0: the L that has leading coefficient 1 and no constant term.
    [[nodiscard]] Polynomial shape() const {
        Polynomial result = terms_[0].numerator > 0 ? *this : -*this;
        result.terms_.resize(terms_.size() - (terms_.back().monomial == Monomial{} ? 1 : 0));
        result.denominator_ = result.terms_[0].numerator;
        result.reduce();
        return result;
    }
    [[nodiscard]] Polynomial power(size_t exponent) const {
        Polynomial result = is_constant() ? check::power(constant(), exponent) : 1;
        for (size_t i = 0; i < exponent && !is_constant(); ++i) {
            result = result * *this;
        }
        return result;
    }
    // Replaces v^exponent by `replacement`, as often as it goes into each term.
    [[nodiscard]] Polynomial replace(size_t v, size_t exponent,
                                     const Polynomial& replacement) const {
        Polynomial result;
        for (size_t times = degrees()[v] / exponent + 1; times-- > 0;) {
            Polynomial part;
            part.denominator_ = denominator_;
            for (const Term& term : terms_) {
                if (term.monomial[v] / exponent == times) {
                    part.terms_.emplace_back(term).monomial[v] %= exponent;
                }
            }
            result = result * replacement + part;
        }
        return result;
    }
    // The value at v = above/below, times below^degree, for a degree that is at least v's.
    [[nodiscard]] Polynomial at_quotient(size_t v, const Polynomial& above, const Polynomial& below,
                                         size_t degree) const {
        Polynomial result;
        Polynomial scale = Rational(1);
        for (size_t exponent = degree + 1; exponent-- > 0;) {
            result = result * above + factor_of(v, exponent) * scale;
            scale = exponent > 0 ? scale * below : scale;
        }
        return result;
    }
    // What multiplies v^exponent.
    [[nodiscard]] Polynomial factor_of(size_t v, size_t exponent) const {
        return mapped([&](Term& term) { return std::exchange(term.monomial[v], 0) == exponent; });
    }
    [[nodiscard]] Polynomial derivative(size_t v) const {
        return mapped([&](Term& term) { return (term.numerator *= term.monomial[v]--) != 0; });
    }
    // Divided by the highest power of v that divides it.
    [[nodiscard]] Polynomial without_factor(size_t v) const {
        std::uint8_t least = max_degree;
        for (const Term& term : terms_) {
            least = std::min(least, term.monomial[v]);
        }
        return mapped([&](Term& term) {
            term.monomial[v] -= least;
            return true;
        });
    }

    bool operator==(const Polynomial&) const = default;
    Polynomial operator-() const {
        Polynomial result = *this;
        for (Term& term : result.terms_) {
            term.numerator = -term.numerator;
        }
        return result;
    }
    friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }
    friend Polynomial operator+(const Polynomial& a, const Polynomial& b) {
        Polynomial result;
        result.denominator_ = lcm(a.denominator_, b.denominator_);
        result.add(result.denominator_ / a.denominator_, {}, a.terms_);
        result.add(result.denominator_ / b.denominator_, {}, b.terms_);
        result.reduce();
        return result;
    }
    friend Polynomial operator*(const Polynomial& a, const Polynomial& b) {
        if (a.terms_.size() > b.terms_.size()) {
            return b * a;
        }
        LIMIT(a.terms_.size() * b.terms_.size() <= 20'000'000, "terms in a product");
        Polynomial result;
        result.denominator_ = a.denominator_ * b.denominator_;
        for (const Term& term : a.terms_) {
            result.add(term.numerator, term.monomial, b.terms_);
        }
        result.reduce();
        return result;
    }

private:
    // `edit` changes a term and says whether it stays. It must keep those that stay in order.
    template <class Edit>
    [[nodiscard]] Polynomial mapped(const Edit& edit) const {
        Polynomial result;
        result.denominator_ = denominator_;
        for (Term term : terms_) {
            if (edit(term)) {
                result.terms_.push_back(std::move(term));
            }
        }
        result.reduce();
        return result;
    }

    static Monomial product(Monomial a, const Monomial& b) {
        std::uint8_t excess = 0;
        for (size_t v = 0; v < max_variables; ++v) {
            excess |=
                static_cast<std::uint8_t>(a[v] > static_cast<std::uint8_t>(max_degree - b[v]));
            a[v] += b[v];
        }
        LIMIT(excess == 0, "degree of a product");
        return a;
    }

    // Adds factor * shift * others to the numerators, by merging two descending lists.
    void add(const Integer& factor, const Monomial& shift, const std::vector<Term>& others) {
        std::vector<Term> merged;
        merged.reserve(terms_.size() + others.size());
        auto own = terms_.begin();
        for (const Term& other : others) {
            const Monomial monomial = product(other.monomial, shift);
            int order = -1;
            while (own != terms_.end() &&
                   (order = std::memcmp(&own->monomial, &monomial, max_variables)) > 0) {
                merged.push_back(std::move(*own++));
            }
            Integer& total =
                merged.emplace_back(order == 0 ? std::move(*own++) : Term{monomial}).numerator;
            mpz_addmul(total.get_mpz_t(), factor.get_mpz_t(), other.numerator.get_mpz_t());
            if (total == 0) {
                merged.pop_back();
            }
        }
        std::move(own, terms_.end(), std::back_inserter(merged));
        terms_ = std::move(merged);
        LIMIT(terms_.size() <= 200'000, "terms in a polynomial");
    }

    // Cancels what the denominator has in common with all numerators.
    void reduce() {
        Integer common = denominator_;
        for (size_t i = 0; i < terms_.size() && common != 1; ++i) {
            common = gcd(common, terms_[i].numerator);
        }
        const auto cancel = [&](Integer& number) {
            if (common != 1) {
                number /= common;
            }
            LIMIT(bit_length(number) <= max_bits, "digits of a coefficient");
        };
        cancel(denominator_);
        for (Term& term : terms_) {
            cancel(term.numerator);
        }
    }

    std::vector<Term> terms_;
    Integer denominator_ = 1;
};

}  // namespace pivotcert::check
